;; Contracts on classes and objects. Each is a contract on the records inside one, whose entries are procedures, so it
;; is monitored, proved and removed as contracts on structs and functions are.

;; Flat ones

(define-inline (is-a?/c type)
  (%expect-type 'is-a?/c type)
  (flat-named-contract (%library-code (%type-contract-name 'is-a?/c type)) (λ (value) (%is-a? value type))))

(define-inline (subclass?/c type)
  (%expect 'subclass?/c [type class?])
  (flat-named-contract (%library-code (%type-contract-name 'subclass?/c type))
                       (λ (value) (and (%face? value) (%extends? (%face-interface value) (%face-interface type))))))

(define-inline (implementation?/c type)
  (%expect 'implementation?/c [type interface?])
  (flat-named-contract (%library-code (%type-contract-name 'implementation?/c type))
                       (λ (value) (and (%face? value) (%extends? (%face-interface value) type)))))

(define-inline (%type-contract-name who type)
  (list who (or (%interface-name (%interface-of type)) (if (%face? type) 'unknown% 'unknown<%>))))

(define-inline mixin-contract (->i ([parent class?]) [result (parent) (subclass?/c parent)]))

(define-inline (make-mixin-contract . types)
  (let ([suits (apply and/c class? (map (λ (type) (if (class? type) (subclass?/c type) (implementation?/c type))) types))])
    (->i ([parent suits]) [result (parent) (subclass?/c parent)])))

;; Methods take the object first, which these leave unsaid.

(define-syntax (->m form)
  (syntax-case form ()
    [(_ domain ... range)
     (quasisyntax/loc form (%as-written #,(quasisyntax/loc form (-> any/c #,@(%counted-arguments #'(domain ...) 1) range))))]))

(define-syntax (->*m form)
  (syntax-case form ()
    [(_ (required ...) (optional ...) more later ...)
     (let ([count (count (λ (part) (not (keyword? (syntax-e part)))) (syntax->list #'(required ...)))]
           [keywords (count (λ (part) (keyword? (syntax-e part))) (syntax->list #'(required ...)))])
       #`(%as-written (->* (any/c #,@(%counted-arguments #'(required ...) 1))
                           #,(%counted-arguments #'(optional ...) (+ 1 (- count keywords)))
                           more later ...)))]
    [(_ (required ...) more ...) #`(%as-written (->* (any/c #,@(%counted-arguments #'(required ...) 1)) more ...))]))

(define-syntax (case->m form)
  (syntax-case form ()
    [(_ (arrow part ...) ...) #'(%as-written (case-> (arrow any/c part ...) ...))]))

(define-syntax (->dm form)
  (syntax-case form ()
    [(_ (required ...) part ...)
     #`(%as-written (->d ([#,(datum->syntax (stx-car (stx-cdr form)) 'this) any/c] required ...) part ...))]))

(define-syntax-rule (%->im (required ...) part ...) (%as-written (->i ([object any/c] required ...) part ...)))

;; Classes and objects

(define-syntax (class/c form) (%class-contract form))

(define-syntax (object/c form)
  (syntax-case form ()
    [(_ clause ...) (%object-contract form (syntax->list #'(clause ...)))]))

(define-syntax (object-contract form)
  (syntax-case form ()
    [(_ clause ...) (%object-contract form (stx-map (λ (clause) (%as-object-clause form clause)) #'(clause ...)))]))

(define-inline (instanceof/c for-class)
  (%as-written (and/c (%part "" object?) (%part "" (%fields/c %object [face for-class])))))

(define-syntax-rule (%field/c contract)
  (case-> (-> any/c (%part "" contract)) (-> any/c (%part "" contract) any)))

;; An argument may be given more than once, for several classes.
(define-syntax %arguments/c
  (syntax-rules ()
    [(_) any/c]
    [(_ first more ...) (if/c pair? (cons/c (%part "" first) (%part "" (%arguments/c more ...))) any/c)]))

;; That a class has, or with `not` lacks, an entry in one of its records.
(define-syntax-rule (%member/c name is-kind? space select key expected)
  (flat-named-contract 'name (λ (type) (or (not (is-kind? type)) (%library-code (expected (%record-ref space (select type) key)))))))

;; That a class has no other public members than these.
(define-syntax-rule (%only-members/c methods fields ignores-local?)
  (flat-named-contract '(with only the members of the contract)
                       (λ (type) (%library-code (%has-only? (%face-interface type) 'methods 'fields ignores-local?)))))

(define (%has-only? type methods fields ignores-local?)
  (define (among? keys allowed) (andmap (λ (key) (or (and ignores-local? (pair? key)) (member key allowed))) keys))
  (and (among? (hash-keys (%interface-methods type)) methods) (among? (%interface-fields type) fields) #t))
