;; The contracts that are named predicates, and what a program can ask about a contract.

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

(define-inline printable/c
  (flat-named-contract 'printable/c
                       (flat-rec-contract printable
                         symbol? keyword? number? boolean? char? null? string? bytes?
                         (cons/c printable printable) (vectorof printable #:flat? #t) (box/c printable #:flat? #t)
                         (hash/c printable printable #:immutable #t))))

;; What the function of a `#:pre/desc` or `#:post/desc` gives: false if the condition holds, or else true or the words.
(define-inline (%objection answer)
  (cond
    [(boolean? answer) (not answer)]
    [(string? answer) answer]
    [else
     (%expect 'contract [answer "(or/c boolean? string? (listof string?))" (and (list? answer) (andmap string? answer))])
     (string-join answer "\n ")]))

(define-inline (impersonator-contract? value)
  (and (contract? value) (not (chaperone-contract? value))))

;; The program's own impersonators are no contracts.
(define (value-contract value)
  (let ([contract (%attached value)])
    (if (and contract (%layer? (%contract-name contract))) (value-contract (%below value)) contract)))

(define-inline (has-contract? value)
  (and (value-contract value) #t))

(define-inline (contract-name contract)
  (%expect 'contract-name [contract contract?])
  (%contract-name contract))

(define-inline (flat-contract predicate)
  (%expect 'flat-contract [predicate flat-contract?])
  (and/c predicate))

(define-inline (flat-contract-predicate contract)
  (%expect 'flat-contract-predicate [contract flat-contract?])
  (contract-first-order contract))

(define-inline (contract-first-order contract)
  (%expect 'contract-first-order [contract contract?])
  (let ([test (not/c contract)])
    (define (first-order-passes? value) (not (test value)))
    first-order-passes?))

(define-inline (contract-first-order-passes? contract value)
  (%expect 'contract-first-order-passes? [contract contract?])
  (not ((not/c contract) value)))
