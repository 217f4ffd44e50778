;; Writing the code of a class, from the items of its body.
;;
;; The functions here write parts of one expression, and share its variables: `parent`, `depth` (the index of the
;; class's layer), `current`, and the operations on the layer.

;; A member, with the variables of its code. A method has its procedure, and what the superclass has in its place for
;; `inherit` and for `super`, and whether that is augmentable. A field has its accessor and mutator, and the procedure
;; for both that records hold. An initialisation argument has its entry, and the variable that holds its value.
(struct %class-member (kind name key value variables))

(define (%members-of-kind members kinds)
  (filter (λ (member) (memq (%class-member-kind member) kinds)) members))

(define (%member-variable member role)
  (hash-ref! (%class-member-variables member) role (λ () (%fresh-name (%class-member-name member)))))

;; For each member of these kinds, the syntax that `write` makes of it and its key.
(define (%for-members members kinds write)
  (map (λ (member) (write member (%class-member-key member))) (%members-of-kind members kinds)))

(define %added-kinds '(public public-final pubment abstract))
(define %overriding-kinds '(override override-final overment))
(define %augmenting-kinds '(augment augment-final augride))
(define %inheriting-kinds '(inherit inherit/super inherit/inner))
(define %opening-kinds '(pubment overment augment))
(define %own-field-kinds '(field init-field private-field))

(define (%item-members class-name item)
  (let ([kind (%class-item-kind item)] [name (%class-item-name item)] [key (%class-item-key item)])
    (define (member kind name) (%class-member kind name key (%class-item-value item) (make-hasheq)))
    (cond
      [(eq? kind 'define-values) (map (λ (name) (member 'private-field name)) name)]
      [(not (identifier? name)) '()]
      [else
       (let ([only (member kind name)])
         (when (memq kind %defined-method-kinds)
           (hash-set! (%class-member-variables only) 'procedure
                      (%fresh-name (if class-name
                                       (format-symbol "~a method in ~a" name class-name)
                                       (format-symbol "~a method" name)))))
         (list only))])))

(define (%class-expression whole name parent-expression interface-expressions clauses)
  (let*-values ([(written key-of) (%class-items whole clauses)]
                [(items) (%join-methods whole written)]
                [(grouped) (map (λ (item) (%item-members name item)) items)]
                [(members) (append* grouped)]
                [(inspectors) (%items-of-kind items '(inspect))])
    (%check-items whole items)
    (with-syntax ([name name]
                  [(type ...) (generate-temporaries interface-expressions)]
                  [(type-expression ...) interface-expressions])
      (quasisyntax/loc whole
        (let* ([given-parent #,parent-expression]
               [type type-expression] ...
               [place (%place)]
               [user (%region-name)]
               [parent (%library-code (%superclass-of place given-parent 'name))]
               [transparent? #,(if (null? inspectors) #f #`(%is-transparent? place #,(%class-item-value (car inspectors))))]
               [methods+fields (%library-code #,(%composition-code #'name #'(type ...) members))]
               [depth (%library-code (%class-depth parent))]
               #,@(%inherited-bindings members))
          (%private-struct make-layer [get-overrides] [get-class]
                           #,@(%for-members members %own-field-kinds
                                            (λ (field key) (list (%member-variable field 'get) (%member-variable field 'put)))))
          (define-syntax-parameter current (syntax-rules ()))
          #,@(filter-map (λ (member) (%member-definition member key-of)) members)
          #,@(map (λ (item) #`(define-syntaxes #,(%class-item-name item) #,(%class-item-value item)))
                  (%items-of-kind items '(define-syntaxes)))
          #,@(%for-members members '(field init-field) %access-definition)
          (splicing-syntax-parameterize #,(%class-settings members)
            #,@(%for-members members (cons 'abstract %defined-method-kinds) (λ (method key) (%method-definition whole method)))
            (define initialise #,(%initialiser-code #'name items grouped key-of)))
          (%library-code #,(%class-value-code #'name #'(type ...) members (%items-of-kind items '(init-rest)) (pair? inspectors))))))))

;; Makes the checks, and gives what the interface of the class lists.
(define (%composition-code name types members)
  (define (keys-of kinds) (%for-members members kinds (λ (member key) key)))
  (define (declarations kinds) (%for-members members kinds (λ (member key) (cons (%class-member-kind member) key))))
  #`(begin
      (%expect-interfaces place 'class* "interface expression result is not an interface" "result" (list #,@types))
      (let ([fields (%composed-fields place '#,name parent '#,(keys-of '(field init-field)) '#,(keys-of '(inherit-field)))]
            [methods (%composed-methods place '#,name parent (list #,@types)
                                        '#,(append-map declarations (list %added-kinds %overriding-kinds %augmenting-kinds
                                                                          %inheriting-kinds '(rename-super rename-inner))))])
        (cons methods fields))))

;; What the class takes from its superclass.
(define (%inherited-bindings members)
  (define (bindings kinds role write)
    (%for-members members kinds (λ (member key) #`[#,(%member-variable member role) (%library-code #,(write key))])))
  (append (bindings '(inherit-field) 'access (λ (key) #`(%inherited field (%class-inherited-fields parent) #,key)))
          (bindings (append %overriding-kinds %augmenting-kinds %inheriting-kinds) 'inherited
                    (λ (key) #`(%inherited method (%class-inherits parent) #,key)))
          (bindings (list* 'inherit/super 'rename-super %overriding-kinds) 'super
                    (λ (key) #`(%inherited method (%class-supers parent) #,key)))
          (bindings (append %overriding-kinds %inheriting-kinds) 'augmentable?
                    (λ (key) #`(%record-ref state (%class-states parent) #,key)))))

;; The procedure that a call by the method's name reaches. That of an augmentable method is always the outermost.
(define (%dispatch-code method)
  (define (variable role) (%member-variable method role))
  (define (unless-overridden role) #`(or #,(%override-code method) #,(variable role)))
  (case (%class-member-kind method)
    [(public abstract) (unless-overridden 'procedure)]
    [(public-final pubment) (variable 'procedure)]
    [(override) #`(if #,(variable 'augmentable?) #,(variable 'inherited) #,(unless-overridden 'procedure))]
    [(override-final overment) #`(if #,(variable 'augmentable?) #,(variable 'inherited) #,(variable 'procedure))]
    [(augment augment-final augride) (variable 'inherited)]
    [else #`(if #,(variable 'augmentable?) #,(variable 'inherited) #,(unless-overridden 'inherited))]))

(define (%override-code method)
  #`(%override-of current get-overrides #,(%class-member-key method)))

(define (%own-field-start field)
  #`(%own-field current #,(%class-member-name field) #,(%member-variable field 'get) #,(%member-variable field 'put)))

;; Binds the name of a member.
(define (%member-definition member key-of)
  (let* ([name (%class-member-name member)] [kind (%class-member-kind member)])
    (define (as maker start) #`(define-syntax #,name (#,maker '#,(key-of name) (quote-syntax #,start))))
    (case kind
      [(field init-field private-field) (as #'%field-syntax (%own-field-start member))]
      [(inherit-field) (as #'%field-syntax #`(%inherited-field current #,(%member-variable member 'access)))]
      [(init init-rest) #`(define-syntax-parameter #,name (%variable-syntax '#,(key-of name) #f))]
      [(private) (as #'%method-syntax #`(%call-private current #,(%member-variable member 'procedure)))]
      [(rename-super) (as #'%method-syntax #`(%call-on-this current #,(%member-variable member 'super)))]
      [(rename-inner) (as #'%method-syntax #`(%call-renamed-inner current #,(%override-code member)))]
      [else (as #'%method-syntax #`(%call-on-this current #,(%dispatch-code member)))])))

(define (%class-settings members)
  (define (targets kinds write)
    (%for-members members kinds (λ (method key) (list (%class-member-name method) (write method)))))
  #`([this (%this-syntax (quote-syntax (current #:object)))]
     [this% (%this-syntax (quote-syntax (%from-layer current get-class)))]
     [super (%super-syntax (quote-syntax #,(targets (cons 'inherit/super %overriding-kinds)
                                                    (λ (method) #`(%call-on-this current #,(%member-variable method 'super))))))]
     [inner (%inner-syntax (quote-syntax #,(targets (cons 'inherit/inner %opening-kinds)
                                                    (λ (method) #`(%call-inner current #,(%override-code method))))))]
     [%super-initialise (syntax-rules () [(_ . parts) (%outside-initialiser)])]))

(define (%access-definition field key)
  #`(define #,(%member-variable field 'access)
      (case-lambda
        [(object) (%in-object current depth object #,(%own-field-start field))]
        [(object value) (%in-object current depth object (#,@(%own-field-start field) value))])))

;; A private method takes the layer too, which its caller has found already.
(define (%method-definition whole method)
  (let ([value (%class-member-value method)])
    #`(define #,(%member-variable method 'procedure)
        #,(case (%class-member-kind method)
            [(abstract) #'%abstract-method]
            [(private)
             (%method-procedure whole value (list #'object #'layer)
                                (λ (forms) #`(%in-layer current object layer #,@forms))
                                (λ (procedure) #`(%call-private current #,procedure)))]
            [else
             (%method-procedure whole value (list #'object)
                                (λ (forms) #`(%in-object current depth object #,@forms))
                                (λ (procedure) #`(%call-on-this current #,procedure)))]))))

;; Initialisation

;; The key under which the positional arguments for an `init-rest` travel, as a list.
(define %rest-key '(init-rest))

(define (%initialiser-code name items grouped key-of)
  (let* ([members (append* grouped)]
         [takes-rest? (ormap %class-item-name (%items-of-kind items '(init-rest)))]
         [entries (%for-members members '(init init-field) (λ (member key) (list key (%member-variable member 'entry))))])
    (with-syntax ([([key entry] ...) entries])
      #`(λ (object arguments count)
          (let* ([entry (%record-ref init arguments key)] ...
                 [rest #,(if takes-rest? #`(or (%record-ref init arguments #,%rest-key) '()) #''())]
                 [count-left (%library-code (- count (if entry 1 0) ... #,(if takes-rest? #'(length rest) 0)))]
                 [left (%library-code
                        (if (eq? count-left 0)
                            %no-arguments
                            (%record-with init arguments [key (and entry (cdr entry))] ...
                                          #,@(if takes-rest? (list #`[#,%rest-key #f]) '()))))]
                 [is-done? #f])
            #,@(if takes-rest? (list #'(unless (eq? count-left 0) (%library-code (%unused-arguments object left)))) '())
            (%in-object current depth object
              (splicing-syntax-parameterize
                  ([%super-initialise
                    (syntax-rules ()
                      [(_ . parts) (%with-arguments (%initialise-parent #,name is-done? parent object left count-left) . parts)])]
                   #,@(%for-members members '(init init-rest)
                                    (λ (member key)
                                      (let ([name (%class-member-name member)])
                                        #`[#,name (%variable-syntax '#,(key-of name) (quote-syntax #,(%member-variable member 'value)))]))))
                #,@(filter-map %initialisation-step items grouped))
              (unless is-done? (%library-code (%parent-not-initialised place '#,name)))))))))

;; The form that an item is in the initialiser, if any.
(define (%initialisation-step item members)
  (define (argument member)
    (let ([default (%class-member-value member)])
      #`(%argument-or object #,(%class-member-key member) #,(%member-variable member 'entry) #,@(if default (list default) '()))))
  (define (fill-fields value)
    (with-syntax ([([held put] ...) (map (λ (field) (list (%member-variable field 'value) (%member-variable field 'put))) members)])
      (quasisyntax/loc (%class-item-form item)
        (let-values ([(held ...) #,value]) (%library-code (put (current #:layer) held)) ... (void)))))
  (case (%class-item-kind item)
    [(expression) #`(#%expression #,(%class-item-value item))]
    [(define-values field) (fill-fields (%class-item-value item))]
    [(init-field) (fill-fields (argument (car members)))]
    [(init) #`(define #,(%member-variable (car members) 'value) #,(argument (car members)))]
    [(init-rest) (and (pair? members) #`(define #,(%member-variable (car members) 'value) rest))]
    [else #f]))

;; The class itself

(define (%class-interface-code name types members has-inspector?)
  (with-syntax ([(get ...) (%for-members members %own-field-kinds (λ (field key) (%member-variable field 'get)))])
    #`(let* ([inherited (%face-interface parent)] [reveals (%interface-reveals inherited)])
        (%new-interface '#,name '#,(%label-for "interface" name) (car methods+fields) (cdr methods+fields) #t
                        (%protection #,name (inherited #,@types))
                        #f
                        #,(if has-inspector? #'(if transparent? (cons (cons depth (λ (layer) (list (let ([value (get layer)]) (if (%absent? value) #f value)) ...))) reveals) reveals) #'reveals)
                        (inherited #,@types)))))

(define (%class-value-code name types members rest-items has-inspector?)
  (define object-label (%label-for "object" name))
  (define (procedure method) (%member-variable method 'procedure))
  (define (keys-of kinds) (%for-members members kinds (λ (member key) key)))
  (define (changes kinds write) (%for-members members kinds (λ (member key) (list key (write member)))))
  (define replacing-kinds (append %overriding-kinds %augmenting-kinds))
  (define (outermost select)
    #`(let ([older (#,select parent)])
        (%record-with method older
                      #,@(changes %added-kinds procedure)
                      #,@(changes %overriding-kinds
                                  (λ (method)
                                    #`(if #,(%member-variable method 'augmentable?)
                                          (%record-ref method older #,(%class-member-key method))
                                          #,(procedure method)))))))
  (define (with-fields select)
    #`(%record-with field (#,select parent) #,@(changes '(field init-field) (λ (field) (%member-variable field 'access)))))
  ;; What comes from below a method that calls `inner` is for that call, and goes no further up.
  (define (upward method)
    (if (memq (%class-member-kind method) %opening-kinds)
        (procedure method)
        #`(or (%record-ref override overrides #,(%class-member-key method)) #,(procedure method))))
  #`(let ([link (λ (overrides)
                  (let ([build-parent ((%class-link parent) (%record-with override overrides #,@(changes replacing-kinds upward)))])
                    (λ (layers class)
                      (vector-set! layers depth
                                   (make-layer overrides class #,@(%for-members members %own-field-kinds (λ (field key) #'(%absent)))))
                      (build-parent layers class))))])
      (%class #,(%class-interface-code name types members has-inspector?)
              (let ([inherited (%face-interface parent)] [itself '(class #,name)])
                (%protected (%protected #,(outermost #'%face-methods)
                                        (λ (key) (and (member key '#,(keys-of %overriding-kinds)) itself))
                                        user
                                        inherited)
                            (λ (key) itself)
                            user
                            #,@types))
              #,(with-fields #'%face-fields)
              #,(outermost #'%class-inherits)
              (%record-with method (%class-supers parent)
                            #,@(changes (append %added-kinds replacing-kinds)
                                        (λ (method) (if (eq? (%class-member-kind method) 'abstract) #'void (procedure method)))))
              #,(with-fields #'%class-inherited-fields)
              (%record-with state (%class-states parent)
                            #,@(changes (list* 'public-final 'override-final 'overment 'pubment %augmenting-kinds)
                                        (λ (method) #`'#,(%state-after (%class-member-kind method) #f))))
              (%record-with init (%class-accepts parent) #,@(changes '(init init-field) (λ (argument) #''(#t))))
              (%abstract-methods parent '#,(keys-of '(abstract)) '#,(keys-of replacing-kinds))
              (+ depth 1)
              link
              (link %no-overrides)
              initialise
              (λ (positional arguments)
                (%name-positional positional arguments #,(keys-of '(init init-field)) ()
                                  #,(cond
                                      [(null? rest-items) #'(%class-name-arguments parent)]
                                      [(%class-item-name (car rest-items)) #`(λ (others named) (%record-with init named [#,%rest-key (append others (or (%record-ref init named #,%rest-key) '()))]))]
                                      [else #'(λ (others named) #f)])))
              (%refined #,(if has-inspector?
                              #`(or (%class-subtype parent) (and transparent? (%transparent-subtype '#,object-label)))
                              #'(%class-subtype parent))
                        '#,object-label
                        #,@types)
              #,(symbol->string object-label)
              '#,(%label-for "class" name))))
