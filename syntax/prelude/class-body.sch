;; `class`, and the forms that mean something inside one. `syntax-class-clauses.sch` reads the body, and
;; `syntax-class-generate.sch` writes the code, out of the macros at the end of this file.

(define-syntax (class form)
  (syntax-case form ()
    [(_ parent clause ...) (%class-expression form (syntax-local-name) #'parent '() (syntax->list #'(clause ...)))]))

(define-syntax (class* form)
  (syntax-case form ()
    [(_ parent (type ...) clause ...)
     (%class-expression form (syntax-local-name) #'parent (syntax->list #'(type ...)) (syntax->list #'(clause ...)))]))

(define-syntax (class/derived form)
  (syntax-case form ()
    [(_ original (name parent (type ...) #f) clause ...)
     (%class-expression #'original (syntax-e #'name) #'parent (syntax->list #'(type ...)) (syntax->list #'(clause ...)))]
    [(_ original (name parent (type ...) deserializer) clause ...) #'(%unsupported "serializable classes")]))

(define-syntax init %class-keyword)
(define-syntax init-field %class-keyword)
(define-syntax field %class-keyword)
(define-syntax inherit-field %class-keyword)
(define-syntax init-rest %class-keyword)
(define-syntax inspect %class-keyword)
(define-syntax public %class-keyword)
(define-syntax public-final %class-keyword)
(define-syntax pubment %class-keyword)
(define-syntax override %class-keyword)
(define-syntax override-final %class-keyword)
(define-syntax overment %class-keyword)
(define-syntax augment %class-keyword)
(define-syntax augment-final %class-keyword)
(define-syntax augride %class-keyword)
(define-syntax private %class-keyword)
(define-syntax abstract %class-keyword)
(define-syntax inherit %class-keyword)
(define-syntax inherit/super %class-keyword)
(define-syntax inherit/inner %class-keyword)
(define-syntax rename-super %class-keyword)
(define-syntax rename-inner %class-keyword)
(define-syntax absent %class-keyword)

(define-syntax %define-method
  (syntax-rules ()
    [(_ keyword (header . formals) first more ...) (%define-method keyword header (λ formals first more ...))]
    [(_ keyword name value) (begin (keyword name) (define name value))]))

(define-syntax-rule (define/public part ...) (%define-method public part ...))
(define-syntax-rule (define/public-final part ...) (%define-method public-final part ...))
(define-syntax-rule (define/pubment part ...) (%define-method pubment part ...))
(define-syntax-rule (define/override part ...) (%define-method override part ...))
(define-syntax-rule (define/override-final part ...) (%define-method override-final part ...))
(define-syntax-rule (define/overment part ...) (%define-method overment part ...))
(define-syntax-rule (define/augment part ...) (%define-method augment part ...))
(define-syntax-rule (define/augment-final part ...) (%define-method augment-final part ...))
(define-syntax-rule (define/augride part ...) (%define-method augride part ...))
(define-syntax-rule (define/private part ...) (%define-method private part ...))

(define-syntax-rule (public* [name value] ...) (begin (define/public name value) ...))
(define-syntax-rule (public-final* [name value] ...) (begin (define/public-final name value) ...))
(define-syntax-rule (pubment* [name value] ...) (begin (define/pubment name value) ...))
(define-syntax-rule (override* [name value] ...) (begin (define/override name value) ...))
(define-syntax-rule (override-final* [name value] ...) (begin (define/override-final name value) ...))
(define-syntax-rule (overment* [name value] ...) (begin (define/overment name value) ...))
(define-syntax-rule (augment* [name value] ...) (begin (define/augment name value) ...))
(define-syntax-rule (augment-final* [name value] ...) (begin (define/augment-final name value) ...))
(define-syntax-rule (augride* [name value] ...) (begin (define/augride name value) ...))
(define-syntax-rule (private* [name value] ...) (begin (define/private name value) ...))

(define-syntax (%outside-class form) (raise-syntax-error #f "use of a class keyword is not in a class" form))
(define-syntax-parameter this %outside-class)
(define-syntax-parameter this% %outside-class)
(define-syntax-parameter super %outside-class)
(define-syntax-parameter inner %outside-class)

(define-syntax (%outside-initialiser form)
  (raise-syntax-error 'class "cannot use superclass initialization form in a method, or outside a class" form))
(define-syntax-parameter %super-initialise %outside-initialiser)

(define-syntax-rule (super-new [name value] ...) (%super-initialise '() [name value] ...))
(define-syntax-rule (super-instantiate (positional ...) [name value] ...)
  (%super-initialise (list positional ...) [name value] ...))

(define-syntax (super-make-object form)
  (syntax-case form ()
    [(_ positional ...) (syntax/loc form (%super-initialise (list positional ...)))]
    [_ (syntax/loc form (λ positional (%super-initialise positional)))]))

;; The code of a class. Each class has a syntax parameter `current`, which gives the object and its layer.

(define-syntax-rule (%in-layer current object layer first more ...)
  (syntax-parameterize ([current (syntax-rules () [(_ #:object) object] [(_ #:layer) layer])])
    first more ...))

(define-syntax-rule (%in-object current depth object first more ...)
  (let ([layer (%library-code (vector-ref (%object-layers object) depth))])
    (%in-layer current object layer first more ...)))

(define-syntax-rule (%from-layer current select) (%library-code (select (current #:layer))))

(define-syntax %own-field
  (syntax-rules ()
    [(_ current name get put)
     (let ([value (%from-layer current get)])
       (if (%absent? value) (%library-code (%uninitialised (%place) 'name #f)) value))]
    [(_ current name get put expression)
     (let ([value expression])
       (%library-code (if (%absent? (get (current #:layer))) (%uninitialised (%place) 'name #t) (put (current #:layer) value))))]))

(define-syntax %inherited-field
  (syntax-rules ()
    [(_ current access) (%library-code (%one-value (access (current #:object))))]
    [(_ current access expression) (let ([value expression]) (%library-code (access (current #:object) value)) (void))]))

;; What the subclasses put in the place of a method, or false.
(define-syntax-rule (%override-of current get-overrides key)
  (%record-ref override (%from-layer current get-overrides) key))

(define-syntax-rule (%call-on-this current method . arguments)
  (%call-method method ((current #:object)) . arguments))

(define-syntax-rule (%call-private current method . arguments)
  (%call-method method ((current #:object) (current #:layer)) . arguments))

(define-syntax-rule (%call-inner current augmentation default . arguments)
  (let ([method augmentation])
    (if method (%call-on-this current method . arguments) default)))

(define-syntax %call-renamed-inner
  (syntax-rules (lambda λ)
    [(_ current augmentation (lambda () default) . arguments) (%call-inner current augmentation default . arguments)]
    [(_ current augmentation (λ () default) . arguments) (%call-inner current augmentation default . arguments)]))

;; An entry that the checks of the new class have shown to be there.
(define-syntax-rule (%inherited space record key)
  (or (%record-ref space record key) (%library-fault)))

(define-syntax %argument-or
  (syntax-rules ()
    [(_ object key entry)
     (%argument-or object key entry (%library-code (%missing-argument (%place) object 'key)))]
    [(_ object key entry default) (if entry (%library-code (car entry)) default)]))

(define (%missing-argument place object key)
  (%object-error place 'instantiate "no argument for required init variable"
                 "init variable name" (%key-name key) "instantiated class name" (%class-name-of object)))

(define (%parent-not-initialised place name)
  (%object-error place 'instantiate "superclass initialization not invoked by initialization" "class name" name))

(define-syntax-rule (%initialise-parent name is-done? parent object left count positional named ...)
  (let ([place (%place)])
    (%library-code
     (begin
       (when is-done?
         (%object-error place 'instantiate "superclass already initialized by class initialization" "class name" 'name))
       (set! is-done? #t)
       (%initialise place parent object left count positional named ...)
       (void)))))

;; Gives each key the next of the positional arguments, and the others to `more`. False means that there are too many.
(define-syntax %name-positional
  (syntax-rules ()
    [(_ positional arguments () ([key given] ...) more)
     (let ([later (if (pair? positional) (more positional arguments) arguments)])
       (and later
            (%record-with init later
                          [key (let ([older (%record-ref init later key)]) (if (pair? given) (cons (car given) older) older))]
                          ...)))]
    [(_ positional arguments (key later ...) (named ...) more)
     (let ([others (if (pair? positional) (cdr positional) '())])
       (%name-positional others arguments (later ...) (named ... [key positional]) more))]))
