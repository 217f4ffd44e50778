;; Contracts that are known only at run time.

;; What a combinator makes. The first three fields are its methods, which the compiler writes:
;; `(monitor value contract supplier user)`, `(test value contract)` and `(name contract)`.
;; `unfolding` is false, or a list of what the function of a recursive contract gave.
(struct contract (monitor test name parts flat? chaperone? list? [unfolding #:mutable]))

;; The record of a contract that a combinator made, or false. A flat one is inside a procedure.
(define (record-of value)
  (let ([record (if (procedure? value) (%wrapper-checks value) value)])
    (and (contract? record) record)))

(define (contract-part made index)
  (vector-ref (contract-parts (record-of made)) index))

(define (flat? made)
  (not (contract? made)))

(define (of-chaperones? made)
  (or (flat? made) (contract-chaperone? made)))

;; `names` are those of the predicates that count.
(define (of-lists? made names)
  (let ([record (record-of made)])
    (cond [record (contract-list? record)]
          [(procedure? made) (and (memq (object-name made) names) #t)]
          [else (null? made)])))

(define (any-contract? value)
  (if (procedure? value)
      (procedure-arity-includes? value 1)
      (or (contract? value) (symbol? value) (boolean? value) (null? value) (number? value) (string? value)
          (char? value) (keyword? value) (bytes? value) (%any-regexp? value))))

(define (refuse-non-contract who expected value place)
  (raise (exn:fail:contract (text "~a: contract violation\n  expected: ~a\n  given: ~e" who expected value) place)))

(define (passes? made value)
  (cond [(procedure? made) (made value)]
        [(contract? made) ((contract-test made) value made)]
        [(eqv? made +nan.0) (eqv? value +nan.0)]
        [(number? made) (and (number? value) (= made value))]
        [(%any-regexp? made) (and (or (string? value) (bytes? value)) (%regexp-matches? made value))]
        [else (equal? made value)]))

(define (name-of made)
  (let ([record (record-of made)])
    (cond [record ((contract-name record) made)]
          [(procedure? made) (or (object-name made) '???)]
          [(or (symbol? made) (null? made)) (list 'quote made)]
          [else made])))

(define (monitor value made supplier user)
  (let ([record (record-of made)])
    (cond [record ((contract-monitor record) value made supplier user)]
          [(or (not (keeps-own? supplier)) (passes? made value)) value]
          [else (raise (violation supplier (mismatch (name-of made) value)))])))

(define (unfolding made)
  (contract-unfolding (record-of made)))

(define (keep-unfolding! made unfolded)
  (set-contract-unfolding! (record-of made) (list unfolded))
  unfolded)

;; The contract as the program sees it.
(define (as-value made)
  (define (flat-contract value)
    ((contract-test made) value made))
  (if (and (contract? made) (contract-flat? made)) (%wrap flat-contract flat-contract made) made))

(define (list-of-length? value size)
  (if (eq? size 0)
      (null? value)
      (and (pair? value) (list-of-length? (cdr value) (- size 1)))))

;; A value that a type variable hides.
(struct sealed (seal value))

(define (seal made value) (sealed made value))
(define (unseal value) (sealed-value value))
(define (sealed-by? made value) (and (sealed? value) (eq? (sealed-seal value) made)))
