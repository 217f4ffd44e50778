;; Reading the body of a class, and the names of members.

(define (%class-keyword form)
  (raise-syntax-error #f "use of a class keyword is not in a class top-level" form))

;; Names

;; What a name stands for in records: its symbol, unless it is a local member name. A class rebinds the names of its
;; members, and each such binding remembers the key that it hides.
(define (%member-key who name)
  (unless (identifier? name)
    (raise-syntax-error (if (syntax? who) (syntax-e who) who) "expected an identifier for the member's name" name))
  (let ([value (syntax-local-value name (λ () #f))])
    (or (and (%extension? value) (%transformer-for value 'member)) (syntax-e name))))

(define (%local-member-key form name)
  (unless (identifier? name) (raise-syntax-error #f "expected an identifier" form name))
  (list (syntax-e name) (symbol->string (gensym))))

;; A name with this spelling that nothing else can refer to.
(define (%fresh-name name)
  ((make-syntax-introducer) (datum->syntax #f (if (syntax? name) (syntax-e name) name) (and (syntax? name) name))))

;; How a class, an object or an interface prints. `name` is the syntax of a symbol or of false.
(define (%label-for kind name)
  (if (syntax-e name) (format-symbol "~a:~a" kind name) (string->symbol kind)))

;; Clauses

;; One name that a clause declares, or one definition or expression. `kind` is the keyword, `define-values`,
;; `define-syntaxes` or `expression`. The two kinds of definition have a list as their `name`.
(struct %class-item (kind name key value form))

(define (%class-keywords)
  (syntax->list #'(init init-field field inherit-field init-rest inspect public public-final pubment override override-final
                   overment augment augment-final augride private abstract inherit inherit/super inherit/inner
                   rename-super rename-inner)))

;; The name in the library of what a form starts with, if it is there.
(define (%library-head form)
  (let* ([head (and (stx-pair? form) (stx-car form))] [binding (and (identifier? head) (identifier-binding head))])
    (and (pair? binding) (free-identifier=? head (datum->syntax #'here (cadr binding))) (cadr binding))))

;; Gives the items in order, and a function from a name in the body to its key.
(define (%class-items whole clauses)
  (define context (syntax-local-make-definition-context))
  (define stops (append (syntax->list #'(this this% super inner %super-initialise)) (%class-keywords)))
  (define (refuse message part) (raise-syntax-error #f message whole part))
  (define (key-of name) (%member-key 'class (internal-definition-context-introduce context name 'remove)))
  (define (declared name)
    (unless (identifier? name) (refuse "expected an identifier" name))
    (syntax-local-identifier-as-binding name))
  (define (bound name) (car (syntax-local-bind-syntaxes (list (declared name)) #f context)))
  ;; `names` is a name, or the name inside the class and that outside.
  (define (member-item kind names value form)
    (syntax-case names ()
      [(inside outside) (identifier? #'outside) (%class-item kind (bound #'inside) (key-of #'outside) value form)]
      [_ (let ([name (bound names)]) (%class-item kind name (key-of name) value form))]))
  (define (variable-item kind part)
    (syntax-case part ()
      [(names value) (member-item kind #'names #'value part)]
      [(names) (not (eq? kind 'field)) (member-item kind #'names #f part)]
      [name (and (identifier? part) (not (eq? kind 'field))) (member-item kind part #f part)]
      [_ (refuse (format "ill-formed ~a clause" kind) part)]))
  (define (items-of clause)
    (let* ([form (local-expand clause (list context) stops context)]
           [kind (%library-head form)]
           [parts (λ () (cdr (or (syntax->list form) (refuse "ill-formed clause" form))))])
      (case kind
        [(begin) (append-map items-of (parts))]
        [(define-values)
         (syntax-case form () [(_ (name ...) value) (list (%class-item kind (stx-map bound #'(name ...)) #f #'value form))])]
        [(define-syntaxes)
         (syntax-case form ()
           [(_ (name ...) value)
            (list (%class-item kind (syntax-local-bind-syntaxes (syntax->list #'(name ...)) #'value context) #f #'value form))])]
        [(define/contract)
         (let ([name (let inner ([header (car (parts))]) (if (stx-pair? header) (inner (stx-car header)) header))])
           (list (%class-item 'define-values (list (bound name)) #f (quasisyntax/loc form (let () #,form #,name)) form)))]
        [(struct define-struct %region %own-region %splicing local-require define-syntax-parameter)
         (list (%class-item 'expression #f #f (syntax/loc form (%unsupported "this kind of definition in a class")) form))]
        [(init init-field field) (map (λ (part) (variable-item kind part)) (parts))]
        [(init-rest)
         (syntax-case form ()
           [(_) (list (%class-item kind #f #f #f form))]
           [(_ name) (list (%class-item kind (bound #'name) #f #f form))]
           [_ (refuse "extra data in init-rest clause" form)])]
        [(inspect) (syntax-case form () [(_ value) (list (%class-item kind #f #f #'value form))])]
        [(private) (map (λ (name) (%class-item kind (declared name) #f #f name)) (parts))]
        [(inherit-field public public-final pubment override override-final overment augment augment-final augride abstract
          inherit inherit/super inherit/inner rename-super rename-inner)
         (map (λ (part) (member-item kind part #f part)) (parts))]
        [else (list (%class-item 'expression #f #f form form))])))
  (values (append-map items-of clauses) key-of))

(define (%items-of-kind items kinds)
  (filter (λ (item) (memq (%class-item-kind item) kinds)) items))

(define %defined-method-kinds
  '(public public-final pubment override override-final overment augment augment-final augride private))

;; Moves the definition of each method into its declaration.
(define (%join-methods whole items)
  (define (refuse message part) (raise-syntax-error #f message whole part))
  (define (by-spelling items name-of)
    (for/fold ([table (hasheq)]) ([item (in-list items)])
      (hash-update table (syntax-e (name-of item)) (λ (same) (cons item same)) '())))
  (define (find table name name-of)
    (findf (λ (item) (bound-identifier=? (name-of item) name)) (hash-ref table (syntax-e name) '())))
  (define (first-name item) (car (%class-item-name item)))
  (define all-definitions (%items-of-kind items '(define-values)))
  (define declarations (by-spelling (%items-of-kind items %defined-method-kinds) %class-item-name))
  (define (defines-method? item) (ormap (λ (name) (find declarations name %class-item-name)) (%class-item-name item)))
  (define definitions (by-spelling (filter defines-method? all-definitions) first-name))
  (let ([twice (check-duplicate-identifier (append-map %class-item-name all-definitions))])
    (when twice (refuse "duplicate definition" twice)))
  (filter-map
   (λ (item)
     (let ([kind (%class-item-kind item)] [name (%class-item-name item)])
       (cond
         [(memq kind %defined-method-kinds)
          (let ([definition (or (find definitions name first-name) (refuse "method declared but not defined" name))])
            (%class-item kind name (%class-item-key item) (%class-item-value definition) (%class-item-form definition)))]
         [(and (eq? kind 'define-values) (defines-method? item))
          (and (pair? (cdr name)) (refuse "single identifier needed for method definition" (%class-item-form item)))]
         [else item])))
   items))

(define (%item-names item)
  (let ([name (%class-item-name item)])
    (cond [(list? name) name] [name (list name)] [else '()])))

(define (%check-items whole items)
  (define (refuse message part) (raise-syntax-error #f message whole part))
  (define (expect-distinct what kinds)
    (let ([twice (check-duplicates (%items-of-kind items kinds) #:key %class-item-key)])
      (when twice (refuse (format "duplicate declared external ~a name" what) (%class-item-name twice)))))
  (let ([twice (check-duplicate-identifier (append-map %item-names items))])
    (when twice (refuse "duplicate declared identifier" twice)))
  (expect-distinct "method" (cons 'abstract (remq 'private %defined-method-kinds)))
  (expect-distinct "field" '(field init-field))
  (expect-distinct "init" '(init init-field))
  (let ([from-rest (memf (λ (item) (eq? (%class-item-kind item) 'init-rest)) (%items-of-kind items '(init init-field init-rest)))])
    (when (and from-rest (pair? (cdr from-rest)))
      (refuse "an initialization argument follows the init-rest clause" (%class-item-form (cadr from-rest)))))
  (let ([inspectors (%items-of-kind items '(inspect))])
    (when (> (length inspectors) 1) (refuse "multiple inspect clauses" (%class-item-form (cadr inspectors))))))

;; Methods

;; The procedure of a method, with the `leading` parameters added. `(enter form ...)` gives the code of the method its
;; object, and `(call procedure)` is the start of a call of such a procedure.
(define (%method-procedure whole value leading enter call)
  (define (formals-of formals)
    (syntax-case formals ()
      [([name default] . more) #`([name #,(enter (list #'default))] . #,(formals-of #'more))]
      [(first . more) #`(first . #,(formals-of #'more))]
      [_ formals]))
  (define (clause-of formals body) #`((#,@leading . #,(formals-of formals)) #,(enter (syntax->list body))))
  (let convert ([value value] [locals '()])
    (let ([local (and (identifier? value) (assf (λ (name) (bound-identifier=? name value)) locals))])
      (if local
          (cdr local)
          (let ([form (local-expand value 'expression (syntax->list #'(letrec letrec-values chaperone-procedure this this% super inner)))])
            (syntax-case (cons (%library-head form) (if (stx-pair? form) (stx-cdr form) '())) ()
              [(head formals first more ...)
               (memq (syntax-e #'head) '(lambda λ #%plain-lambda))
               (quasisyntax/loc form (λ . #,(clause-of #'formals #'(first more ...))))]
              [(head [formals first more ...] ...)
               (eq? (syntax-e #'head) 'case-lambda)
               (quasisyntax/loc form (case-lambda #,@(stx-map clause-of #'(formals ...) #'((first more ...) ...))))]
              [(head ([binder procedure] ...) body)
               (memq (syntax-e #'head) '(let let* letrec let-values let*-values letrec-values))
               (let* ([names (stx-map (λ (binder) (if (identifier? binder) binder (stx-car binder))) #'(binder ...))]
                      [variables (map %fresh-name names)]
                      [scoped (λ (code)
                                #`(let-syntax #,(map (λ (name variable) #`[#,name (%method-syntax #f (quote-syntax #,(call variable)))])
                                                     names variables)
                                    #,code))]
                      [inside (if (memq (syntax-e #'head) '(let let-values)) values scoped)])
                 #`(letrec #,(map (λ (variable procedure) #`[#,variable #,(inside (convert procedure locals))])
                                  variables (syntax->list #'(procedure ...)))
                     #,(scoped (convert #'body (append (map cons names variables) locals)))))]
              [(head procedure more ...)
               (eq? (syntax-e #'head) 'chaperone-procedure)
               (quasisyntax/loc form (chaperone-procedure #,(convert #'procedure locals) more ...))]
              [_ (raise-syntax-error #f "bad form for method definition" whole value)]))))))

;; What the names mean inside a class. `start` is a use of a macro, which still lacks its last operands.

(define (%completed start more form)
  (datum->syntax start (append (syntax->list start) more) form))

(define (%field-syntax key start)
  (%extension 'member key
              (make-set!-transformer
               (λ (form)
                 (syntax-case form (set!)
                   [(set! _ value) (%completed start (list #'value) form)]
                   [(name . arguments) (datum->syntax form (cons (%completed start '() #'name) #'arguments) form)]
                   [_ (%completed start '() form)])))))

(define (%method-syntax key start)
  (%extension 'member key
              (make-set!-transformer
               (λ (form)
                 (syntax-case form (set!)
                   [(set! . _) (raise-syntax-error 'class "cannot mutate method" form)]
                   [(_ . arguments) (%completed start (stx-cdr form) form)]
                   [_ (raise-syntax-error 'class "misuse of method (not in application)" form)])))))

(define (%variable-syntax key variable)
  (%extension 'member key
              (if variable
                  (make-variable-like-transformer variable (λ (form) (quasisyntax/loc form (set! #,variable . #,(stx-cdr (stx-cdr form))))))
                  (make-set!-transformer (λ (form) (raise-syntax-error 'class "cannot use non-field init variable in a method" form))))))

(define (%this-syntax start)
  (make-set!-transformer
   (λ (form)
     (syntax-case form (set!)
       [(set! . _) (raise-syntax-error 'class "cannot mutate object identifier" form)]
       [(name . arguments) (datum->syntax form (cons (%completed start '() #'name) #'arguments) form)]
       [_ (%completed start '() form)]))))

;; `super` and `inner`. `targets` is the syntax of a list, with each name that they take and the start of its call.
(define (%target-of form name targets message)
  (or (and (identifier? name)
           (ormap (λ (target) (and (free-identifier=? (stx-car target) (syntax-local-introduce name)) (stx-cdr target)))
                  (syntax->list targets)))
      (raise-syntax-error #f message form name)))

(define (%super-syntax targets)
  (λ (form)
    (syntax-case form ()
      [(_ name . arguments)
       (let ([start (%target-of form #'name targets "identifier for super call does not have an override, override-final, overment, or inherit/super declaration")])
         (%completed (car start) (stx-cdr (stx-cdr form)) form))])))

(define (%inner-syntax targets)
  (λ (form)
    (syntax-case form ()
      [(_ default name . arguments)
       (let ([start (%target-of form #'name targets "identifier for inner call does not have a pubment, augment, overment, or inherit/inner declaration")])
         (%completed (car start) (cons #'default (stx-cdr (stx-cdr (stx-cdr form)))) form))])))
