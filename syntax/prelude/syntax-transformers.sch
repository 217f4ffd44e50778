;; What `define-syntax` may bind besides a function, and what a macro may ask about the expansion under way.

;; The function by which a compile-time value plays a role, or false. The expander asks this of each value that it
;; does not know. The roles are `expression`, `assignment`, `pattern`, `sequence`, `require`, `provide` and
;; `pre-provide`.
(define (%transformer-for value role)
  (cond
    [(set!-transformer? value) (and (memq role '(expression assignment)) (set!-transformer-procedure value))]
    [(%extension? value)
     (if (eq? role (%extension-role value))
         (%extension-transformer value)
         (%transformer-for (%extension-otherwise value) role))]
    [(and (eq? role 'pattern) (%property-of value 'match-expander)) => (λ (transformer-of) (transformer-of value))]
    [(and (eq? role 'pattern) (struct-info? value)) (λ (pattern) (%struct-pattern (extract-struct-info value) pattern))]
    [(not (eq? role 'expression)) #f]
    [(%property-of value 'procedure) => (λ (procedure-of) (procedure-of value))]
    [(procedure? value) value]
    [(struct-field-info? value) (%sequence-expression (λ () (second (extract-struct-info value))))]
    [else (λ (syntax) (raise-syntax-error #f "illegal use of syntax" syntax))]))

;; What an instance has for one of the library's properties, or false. Naming the property would make the expander take
;; it to be in use.
(define (%property-of value role)
  (let* ([descriptor (%descriptor-of value)]
         [has-role? (λ (entry) (eq? (%struct-type-property-role (car entry)) role))]
         [entry (and descriptor (findf has-role? (%struct-type-entries descriptor)))])
    (and entry (cadr entry))))

(define prop:match-expander (%library-property 'match-expander %transformer-guard))
(define prop:set!-transformer (%library-property 'set!-transformer %transformer-guard))
(define prop:struct-info (%library-property 'struct-info #f))

;; The value is the index of a field, a function of syntax, or a function of the instance and syntax.
(define (%transformer-guard source name instance? read-field)
  (λ (self)
    (cond
      [(exact-integer? source) (read-field self source)]
      [(procedure-arity-includes? source 2) (λ (syntax) (source self syntax))]
      [else source])))

;; A value that plays one role with its transformer, and any other as `otherwise` does.
(struct %extension (role transformer otherwise))

(define (%plays? value role)
  (and (%extension? value) (or (eq? (%extension-role value) role) (%plays? (%extension-otherwise value) role))))

(define (match-expander? value) (or (%plays? value 'pattern) (and (%property-of value 'match-expander) #t)))
(define (syntax-local-match-introduce syntax) (syntax-local-introduce syntax))
(define (syntax-local-require-introduce syntax) (syntax-local-introduce syntax))
(define (syntax-local-provide-introduce syntax) (syntax-local-introduce syntax))

;; A function without arguments gives the name that a sequence form stands for outside `for`.
(define (%sequence-expression transformer)
  (if (and (procedure? transformer) (procedure-arity-includes? transformer 0))
      (λ (syntax)
        (if (identifier? syntax) (transformer) (datum->syntax syntax (cons (transformer) (cdr (syntax-e syntax))) syntax)))
      transformer))

(struct %set!-transformer (procedure))

(define (make-set!-transformer procedure)
  (%expect 'make-set!-transformer [procedure "(procedure-arity-includes/c 1)" (procedure? procedure)])
  (%set!-transformer procedure))

;; The functions that are `set!` transformers too.
(define %callable-set!-transformers (make-hasheq))

(define (%callable-set!-transformer procedure)
  (hash-set! %callable-set!-transformers procedure #t)
  procedure)

(define (set!-transformer? value)
  (or (%set!-transformer? value) (hash-ref %callable-set!-transformers value #f) (and (%property-of value 'set!-transformer) #t)))

(define (set!-transformer-procedure transformer)
  (%expect 'set!-transformer-procedure [transformer set!-transformer?])
  (cond
    [(%property-of transformer 'set!-transformer) => (λ (transformer-of) (transformer-of transformer))]
    [(procedure? transformer) transformer]
    [else (%set!-transformer-procedure transformer)]))

(define (make-rename-transformer name)
  (%expect 'make-rename-transformer [name identifier?])
  (%kernel renaming name))

(define (rename-transformer? value) (and (%kernel renamed value) #t))

(define (rename-transformer-target transformer)
  (%expect 'rename-transformer-target [transformer rename-transformer?])
  (%kernel renamed transformer))

(struct %pattern-variable (depth))
(define (%pattern-variable-value depth) (%pattern-variable depth))
(define-alias syntax-pattern-variable? %pattern-variable?)

;; Struct information

;; `parts` is a function that gives the list of six that `extract-struct-info` does.
(struct %struct-info (parts fields))

(define (%static-struct-value parts fields) (%struct-info (λ () parts) fields))

(define (make-struct-info parts)
  (%expect 'make-struct-info [parts procedure?])
  (%struct-info parts #f))

(define (struct-info? value)
  (or (%struct-info? value)
      (and (%property-of value 'struct-info) #t)
      (and (list? value)
           (= (length value) 6)
           (andmap (λ (name) (or (not name) (identifier? name))) (take value 3))
           (list? (fourth value))
           (list? (fifth value)))))

(define (extract-struct-info value)
  (%expect 'extract-struct-info [value struct-info?])
  (cond
    [(%struct-info? value) ((%struct-info-parts value))]
    [(%property-of value 'struct-info) => (λ (parts-of) (parts-of value))]
    [else value]))

(define (struct-field-info? value) (and (%struct-info? value) (%struct-info-fields value) #t))

(define (struct-field-info-list value)
  (%expect 'struct-field-info-list [value struct-field-info?])
  (%struct-info-fields value))

(define (%struct-pattern parts pattern)
  (let ([accessors (reverse (filter values (fourth parts)))] [fields (cdr (or (syntax->list pattern) '(#f)))])
    (unless (= (length accessors) (length fields))
      (raise-syntax-error 'match "wrong number of fields for structure" pattern))
    #`(? #,(third parts) #,@(map (λ (accessor field) #`(app #,accessor #,field)) accessors fields))))

;; The expansion under way

(define (%compile-time-value who name mode failure)
  (%expect who [name identifier?] [failure "(or/c #f (procedure-arity-includes/c 0))" (or (not failure) (procedure? failure))])
  (let ([found (%kernel value name mode)])
    (cond
      [(pair? found) (car found)]
      [failure (failure)]
      [else (raise-arguments-error who (if (identifier-binding name) "identifier is not bound to syntax" "unbound identifier")
                                   "identifier" (syntax-e name))])))

(define (syntax-local-value name [failure #f] [definitions #f])
  (%compile-time-value 'syntax-local-value (%in-definitions name definitions) 'plain failure))

(define (syntax-local-value/immediate name [failure #f] [definitions #f])
  (let/ec return
    (let* ([leave (and failure (λ () (call-with-values failure return)))]
           [value (%compile-time-value 'syntax-local-value/immediate (%in-definitions name definitions) 'immediate leave)])
      (values value (and (rename-transformer? value) (rename-transformer-target value))))))

(define (syntax-parameter-value name)
  (%compile-time-value 'syntax-parameter-value name 'parameter
                       (λ () (raise-argument-error 'syntax-parameter-value "syntax-parameter?" name))))

(define (syntax-transforming?) #t)
(define (syntax-local-phase-level) (%kernel phase))

(define (syntax-local-introduce syntax)
  (%expect 'syntax-local-introduce [syntax syntax?])
  (let ([scope (%kernel introduction)])
    (if scope (%kernel change-scope syntax scope 'flip) syntax)))

(define (syntax-local-context)
  (let ([context (%kernel context)])
    (if (eq? context 'body) (list context) context)))

(define (syntax-local-name)
  (%kernel name))

(define (syntax-local-identifier-as-binding name [definitions #f])
  (%expect 'syntax-local-identifier-as-binding [name identifier?])
  (%kernel as-defined name))

;; Lifts

;; Everything is lifted to the top level of its module, so there is one place for each phase.
(define (syntax-local-lift-context) (string->symbol (format "lifts~a" (%kernel lift-context))))

(define (syntax-local-lift-expression expression)
  (%expect 'syntax-local-lift-expression [expression syntax?])
  (%kernel lift expression))

(define (syntax-local-lift-values-expression count expression)
  (%expect 'syntax-local-lift-values-expression [count exact-nonnegative-integer?] [expression syntax?])
  (let* ([names (generate-temporaries (range count))]
         [all (syntax-local-lift-expression #`(let-values ([#,names #,expression]) (vector #,@names)))])
    (for/list ([index (in-range count)]) (syntax-local-lift-expression #`(vector-ref #,all #,index)))))

(define (syntax-local-lift-module-end-declaration form)
  (%expect 'syntax-local-lift-module-end-declaration [form syntax?])
  (%kernel lift-form form 'end))

(define (syntax-local-lift-provide spec)
  (%expect 'syntax-local-lift-provide [spec syntax?])
  (syntax-local-lift-module-end-declaration #`(#%provide #,spec)))

(define (syntax-local-lift-require spec syntax [new-scope? #t])
  (%expect 'syntax-local-lift-require [syntax syntax?])
  (let ([introduce (if new-scope? (make-syntax-introducer) values)])
    (%kernel lift-form (syntax-local-introduce (introduce (%cooked-require (datum->syntax #f spec)))) 'require)
    (introduce syntax)))
