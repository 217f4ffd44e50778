;; Interfaces and mixins, and what is checked when a class is made.

(define-syntax-rule (%superclass-of place value name)
  (if (%class? value) value (%no-superclass place value name)))

(define (%no-superclass place value name)
  (%object-error place 'class* "superclass expression result is not a class" "result" (%shown value) "class name" name))

(define (%expect-interfaces place who message label values)
  (for ([value (in-list values)] #:unless (%interface? value))
    (%object-error place who message label (%shown value))))

;; The interfaces are variables.
(define-syntax-rule (%new-interface name label methods fields demands protect refine reveals (extended ...))
  (let* ([identity (%new-identity)]
         [extends? (λ (other) (or (eq? other identity) ((%interface-extends? extended) other) ...))])
    (%interface name identity extends? methods fields demands protect refine reveals label)))

(define (%demands-of type)
  (let ([demands (%interface-demands type)])
    (if (eq? demands #t) (list type) demands)))

;; Classes

;; What a declaration makes of a method. One that is an `augmentation` can be both overridden and augmented.
(define (%state-after declaration before)
  (case declaration
    [(public-final override-final augment-final) 'final]
    [(pubment overment augment) 'augmentable]
    [(augride) 'augmentation]
    [(public abstract) 'plain]
    [else before]))

;; The `methods` of the interface of a new class. `declarations` lists pairs of a keyword and a key.
(define (%composed-methods place name parent implemented declarations)
  (define inherited (%interface-methods (%face-interface parent)))
  (define (refuse message label key)
    (%object-error place 'class* message label (%key-name key) "class name" name))
  (define (declare declaration key methods)
    (let ([state (hash-ref (if (eq? declaration 'rename-inner) methods inherited) key #f)])
      (cond
        [(memq declaration '(public public-final pubment abstract))
         (when state (refuse "superclass already contains method" "method name" key))]
        [(not state)
         (let ([what (case declaration
                       [(inherit inherit/super inherit/inner) 'inherit]
                       [(rename-super rename-inner) declaration]
                       [(augment augment-final augride) 'augment]
                       [else 'override])])
           (refuse (format "superclass does not provide an expected method for ~a" what) (format "~a name" what) key))]
        [(eq? declaration 'inherit) (void)]
        [(memq declaration '(augment augment-final augride inherit/inner rename-inner))
         (when (eq? state 'plain)
           (refuse "superclass method for augride, augment, inherit/inner, or rename-inner method is not augmentable"
                   "method name" key))]
        [(eq? state 'augmentable)
         (refuse "superclass method for override, overment, inherit/super, or rename-super is not overrideable"
                 "method name" key)])
      (when (and (eq? state 'final) (not (memq declaration '(inherit inherit/super inherit/inner rename-super rename-inner))))
        (refuse "cannot override or augment final method" "method name" key))
      (hash-set methods key (%state-after declaration (hash-ref methods key #f)))))
  (let ([methods (foldl (λ (each methods) (declare (car each) (cdr each) methods)) inherited declarations)])
    (for ([type (in-list implemented)])
      (%expect-implementation place name parent methods type))
    methods))

(define (%expect-implementation place name parent methods type)
  (for ([key (in-hash-keys (%interface-methods type))] #:unless (hash-has-key? methods key))
    (%object-error place 'class* "missing interface-required method"
                   "method name" (%key-name key) "class name" name "interface name" (%interface-name type)))
  (for ([demanded (in-list (%demands-of type))] #:unless (%extends? (%face-interface parent) demanded))
    (%object-error place 'class* "interface-required implementation not satisfied"
                   "class name" name "required class name" (%interface-name demanded))))

(define (%composed-fields place name parent own wanted)
  (let ([inherited (%interface-fields (%face-interface parent))])
    (for ([key (in-list own)] #:when (member key inherited))
      (%object-error place 'class* "superclass already contains field" "field name" (%key-name key) "class name" name))
    (for ([key (in-list wanted)] #:unless (member key inherited))
      (%object-error place 'class* "superclass does not provide field" "field name" (%key-name key) "class name" name))
    (append (reverse own) inherited)))

(define (%abstract-methods parent own replaced)
  (append own (remove* replaced (%class-abstract parent))))

(define (%abstract-method . arguments)
  (%object-error #f 'class "cannot call abstract method"))

;; Interfaces

(define-syntax (interface form)
  (syntax-case form ()
    [(_ extended clause ...) (quasisyntax/loc form (%interface-named #,(syntax-local-name) extended () clause ...))]))

(define-syntax (interface* form)
  (syntax-case form ()
    [(_ extended properties clause ...) (quasisyntax/loc form (%interface-named #,(syntax-local-name) extended properties clause ...))]))

(define-syntax (%interface-named form)
  (syntax-case form ()
    [(_ own (extended ...) ([property value] ...) clause ...)
     (let* ([promises (stx-map (λ (clause) (car (%member-promises form clause '()))) #'(clause ...))]
            [twice (check-duplicates (map %member-promise-key promises))])
       (when twice (raise-syntax-error 'interface "duplicate name" form (%key-name twice)))
       (with-syntax ([(type ...) (generate-temporaries #'(extended ...))] [label (%label-for "interface" #'own)])
         #`(let* ([type extended] ... [place (%place)] [properties (%properties-of place [property value] ...)])
             #,(%with-evaluated
                promises
                (λ (promises)
                  (let-values ([(contracted plain) (partition %member-promise-contract promises)])
                    (with-syntax ([([key contract] ...) (map (λ (it) (list (%member-promise-key it) (%member-promise-contract it))) contracted)])
                      #`(let* ([methods (%library-code (%extended-methods place 'own (list type ...) '#,(map %member-promise-key plain) '(key ...)))]
                               [protect (%protection own (type ...) [key contract] ...)])
                          (%expect 'interface [contract contract?] ...)
                          (%library-code (%new-interface 'own 'label methods '() (%extended-demands place (list type ...)) protect
                                                         (%refinement properties type ...) '() (type ...)))))))))))]))

;; A method is `contracted` or `plain`. One that has a contract here may be in an extended interface already.
(define (%extended-methods place name extended plain contracted)
  (%expect-interfaces place 'interface "superinterface expression result is not an interface" "result" extended)
  (for* ([type (in-list extended)] [key (in-list plain)] #:when (hash-has-key? (%interface-methods type) key))
    (%object-error place 'interface "variable already in superinterface"
                   "variable name" (%key-name key) "already in" (%interface-name type) "interface name" name))
  (for/hash ([key (in-list (append plain contracted (append-map (λ (type) (hash-keys (%interface-methods type))) extended)))])
    (values key (if (or (member key contracted) (%is-contracted? extended key)) 'contracted 'plain))))

(define (%is-contracted? types key)
  (ormap (λ (type) (eq? (hash-ref (%interface-methods type) key #f) 'contracted)) types))

;; Puts a record of methods under the contracts of some interfaces. `(supplier-of key)` gives the party that answers
;; for a method, or false to leave it as it is.
(define-syntax-rule (%protected methods supplier-of user type ...)
  (let* ([record methods]
         [record (%library-code (let ([protect (%interface-protect type)]) (if protect (protect record supplier-of user) record)))]
         ...)
    record))

;; An interface that refines a contract stands between the class and the interface that it extends.
(define-syntax %protection
  (syntax-rules ()
    [(_ name (type ...))
     (and (%library-code (or (%interface-protect type) ...))
          (λ (methods supplier-of user) (%protected methods supplier-of user type ...)))]
    [(_ name (type ...) [key method/c] ...)
     (λ (methods supplier-of user)
       (let ([itself (list 'interface 'name)])
         (%protected (%record-with method methods
                                   [key (let ([method (%record-ref method methods key)]
                                              [implementation (%library-code (supplier-of 'key))]
                                              [caller (if (%library-code (%is-contracted? (list type ...) 'key)) itself user)])
                                          (if implementation (contract method/c method implementation caller 'key #f) method))]
                                   ...)
                     (λ (other) (%library-code (let ([supplier (supplier-of other)]) (and supplier (if (member other '(key ...)) itself supplier)))))
                     user
                     type ...)))]))

;; The classes that are demanded must lie on one line of descent, so the last of them stands for all.
(define (%extended-demands place extended)
  (for/fold ([latest '()]) ([demanded (in-list (append-map %demands-of extended))])
    (cond
      [(or (null? latest) (%extends? demanded (car latest))) (list demanded)]
      [(%extends? (car latest) demanded) latest]
      [else (%object-error place 'interface "conflicting class implementation requirements in superinterfaces")])))

(define externalizable<%> (interface () externalize internalize))

;; Mixins

(define-syntax (mixin form)
  (syntax-case form ()
    [(_ (from ...) (to ...) clause ...)
     (with-syntax ([(needed ...) (generate-temporaries #'(from ...))]
                   [(added ...) (generate-temporaries #'(to ...))]
                   [name (or (syntax-local-name) 'mixin)])
       #`(let ([needed from] ... [added to] ... [place (%place)])
           (%library-code (%expect-mixin-interfaces place (list needed ...) (list added ...)))
           (λ (parent)
             (%library-code (%expect-mixin-argument place 'name parent (list needed ...)))
             (class/derived #,form (name parent (added ...) #f) clause ...))))]))

(define (%expect-mixin-interfaces place needed added)
  (%expect-interfaces place 'mixin "given value for from-interface is not an interface" "given" needed)
  (%expect-interfaces place 'mixin "given values for from-interface is not an interface" "given" added))

(define (%expect-mixin-argument place name parent needed)
  (unless (%class? parent)
    (%object-error place name "argument is not a class" "argument" (%shown parent)))
  (for ([type (in-list needed)] #:unless (implementation? parent type))
    (%object-error place name "argument class does not implement interface"
                   "argument" (%shown parent) "interface name" (%shown type))))
