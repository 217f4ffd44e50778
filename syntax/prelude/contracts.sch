;; The contracts that are named predicates, and the combinators as functions.

(define-syntax-rule (%comparison who compare bound)
  (begin
    (%expect 'who [bound real?])
    (flat-named-contract (list 'who bound) (λ (value) (and (real? value) (compare value bound))))))

(define-inline (=/c bound) (%comparison =/c = bound))
(define-inline (</c bound) (%comparison </c < bound))
(define-inline (>/c bound) (%comparison >/c > bound))
(define-inline (<=/c bound) (%comparison <=/c <= bound))
(define-inline (>=/c bound) (%comparison >=/c >= bound))

(define-inline (%between who least most)
  (%expect who [least real?] [most real?])
  (flat-named-contract (list who least most) (λ (value) (and (real? value) (<= least value) (<= value most)))))

(define-inline (between/c least most) (%between 'between/c least most))
(define-inline (real-in least most) (%between 'real-in least most))

(define-inline (integer-in least most)
  (%expect 'integer-in
           [least "(or/c #f exact-integer?)" (or (not least) (exact-integer? least))]
           [most "(or/c #f exact-integer?)" (or (not most) (exact-integer? most))])
  (flat-named-contract (list 'integer-in least most)
                       (λ (value)
                         (and (exact-integer? value) (or (not least) (<= least value)) (or (not most) (<= value most))))))

(define-inline (char-in least most)
  (%expect 'char-in [least char?] [most char?])
  (flat-named-contract (list 'char-in least most) (λ (value) (and (char? value) (char<=? least value most)))))

(define-inline (string-len/c limit)
  (%expect 'string-len/c [limit real?])
  (flat-named-contract (list 'string-len/c limit) (λ (value) (and (string? value) (< (string-length value) limit)))))

(define-inline (procedure-arity-includes/c count)
  (%expect-natural 'procedure-arity-includes/c count)
  (flat-named-contract (list 'procedure-arity-includes/c count)
                       (λ (value) (and (procedure? value) (procedure-arity-includes? value count)))))

(define-alias natural-number/c exact-nonnegative-integer?)

;; What a dependent contract sees of an optional argument that was not given.
(struct %unsupplied-arg ())
(define the-unsupplied-arg (%unsupplied-arg))
(define-alias unsupplied-arg? %unsupplied-arg?)
(define-inline (%supplied value) (if (%absent? value) the-unsupplied-arg value))

(define false/c #f)
(define-inline predicate/c (-> any/c boolean?))
(define-inline failure-result/c (or/c (not/c procedure?) (-> any)))

(define-inline (parameter/c content) (case-> (-> content) (-> content any)))
(define-inline (vector-immutableof element) (vectorof element #:immutable #t))
(define-syntax-rule (vector-immutable/c element ...) (vector/c element ... #:immutable #t))
(define-inline (box-immutable/c content) (box/c content #:immutable #t))
(define-inline (if/c test yes no) (or/c (and/c test yes) (and/c (not/c test) no)))
(define-inline (list*of element) (flat-rec-contract rest (cons/c element rest) element))

(define-inline (%mutability immutable)
  (cond
    [(not immutable) (flat-named-contract '(not/c immutable?) (λ (value) (not (immutable? value))))]
    [(symbol? immutable) any/c]
    [else (flat-named-contract 'immutable? immutable?)]))

(define-inline (flat-contract? value)
  (if (procedure? value)
      (procedure-arity-includes? value 1)
      (or (symbol? value) (boolean? value) (number? value) (string? value) (char? value) (null? value)
          (keyword? value) (bytes? value) (regexp? value))))

;; A slot refuses what is not a contract.
(define (contract? value)
  (%try (begin (and/c value) #t) (raised) #f))

(define-inline (flat-contract predicate)
  (%expect 'flat-contract [predicate flat-contract?])
  (and/c predicate))

(define-inline (flat-contract-predicate contract)
  (%expect 'flat-contract-predicate [contract flat-contract?])
  (let ([test (and/c contract)])
    (λ (value) (test value))))

(define-inline (flat-named-contract name contract) (flat-named-contract name contract))
(define-inline (rename-contract contract name) (flat-named-contract name contract))
(define-inline (not/c contract) (not/c contract))
(define-inline (listof element) (listof element))
(define-inline (non-empty-listof element) (non-empty-listof element))
(define-inline (vectorof element) (vectorof element))
(define-inline (box/c content) (box/c content))
(define-inline (set/c member) (set/c member))
(define-inline (cons/c first rest) (cons/c first rest))
(define-inline (hash/c key value) (hash/c key value))

;; Joins any number of contracts with a combinator of two.
(define-syntax-rule (%joined combine last contracts)
  (let loop ([rest contracts])
    (if (pair? rest) (combine (car rest) (loop (cdr rest))) last)))

(define-inline (and/c . contracts) (%joined and/c any/c contracts))
(define-inline (or/c . contracts) (%joined or/c none/c contracts))
(define-inline (one-of/c . choices) (%joined or/c none/c choices))
(define-inline (symbols . choices) (%joined or/c none/c choices))
(define-inline (list/c . contracts) (%joined cons/c '() contracts))

(define-inline vector/c
  (case-lambda
    [() (vector/c)]
    [(a) (vector/c a)]
    [(a b) (vector/c a b)]
    [(a b c) (vector/c a b c)]
    [(a b c d) (vector/c a b c d)]
    [more (%beyond-limit "`vector/c` as a function of more than four contracts" (%place))]))

(define-syntax flat-murec-contract
  (syntax-rules ()
    [(_ ([name choice ...] ...) first more ...)
     (letrec ([name (recursive-contract (or/c choice ...) #:flat)] ...) first more ...)]))
