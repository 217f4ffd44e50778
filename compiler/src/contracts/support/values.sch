;; Contracts that are known only at run time.

;; What a constructor makes. The first three fields are its methods, which the compiler writes:
;; `(monitor value contract supplier user)`, `(test value contract)` and `(name contract)`.
;; `unfolding` is what the function of a recursive contract gave.
(struct contract (monitor test name parts [unfolding #:mutable]))

;; The record of a contract that a constructor made, or false. A flat one is inside a procedure.
(define (record-of value)
  (let ([record (if (procedure? value) (%wrapper-checks value) value)])
    (and (contract? record) record)))

(define (contract-part made index)
  (vector-ref (contract-parts (record-of made)) index))

(define (flat? made)
  (not (contract? made)))

(define (any-contract? value)
  (if (procedure? value)
      (procedure-arity-includes? value 1)
      (or (contract? value) (symbol? value) (boolean? value) (null? value) (number? value) (string? value)
          (char? value) (keyword? value) (bytes? value) (regexp? value))))

(define (any-flat-contract? value)
  (and (any-contract? value) (flat? value)))

(define (refuse-non-contract who expected value place)
  (raise (exn:fail:contract (text "~a: contract violation\n  expected: ~a\n  given: ~e" who expected value) place)))

(define (passes? made value)
  (cond [(procedure? made) (made value)]
        [(contract? made) ((contract-test made) value made)]
        [(eqv? made +nan.0) (eqv? value +nan.0)]
        [(number? made) (and (number? value) (= made value))]
        [(regexp? made) (and (or (string? value) (bytes? value)) (%regexp-matches? made value))]
        [else (equal? made value)]))

(define (name-of made)
  (let ([record (record-of made)])
    (cond [record ((contract-name record) record)]
          [(procedure? made) (or (object-name made) '???)]
          [(or (symbol? made) (null? made)) (list 'quote made)]
          [else made])))

(define (monitor value made supplier user)
  (monitor-named value made supplier user #f))

;; `name` is false, or a thunk that gives what to call a predicate or a literal that fails.
(define (monitor-named value made supplier user name)
  (let ([record (record-of made)])
    (cond [record ((contract-monitor record) value made supplier user)]
          [(or (not (keeps-own? supplier)) (passes? made value)) value]
          [else (raise (violation supplier (mismatch (if name (name) (name-of made)) value #f)))])))

(define (unfold recursive flat?)
  (let ([record (record-of recursive)])
    (unless (contract-unfolding record)
      (set-contract-unfolding! record (list ((contract-part record 0) (if flat? (as-predicate record) record)))))
    (car (contract-unfolding record))))

(define (as-predicate record)
  (define (flat-contract value)
    ((contract-test record) value record))
  (%wrap flat-contract flat-contract record))

;; `map`, but it gives the very same list if no element changes.
(define (map-changes change items)
  (if (pair? items)
      (let* ([first (change (car items))]
             [rest (map-changes change (cdr items))])
        (if (and (eq? first (car items)) (eq? rest (cdr items))) items (cons first rest)))
      items))

(define (list-of-length? value size)
  (if (eq? size 0)
      (null? value)
      (and (pair? value) (list-of-length? (cdr value) (- size 1)))))

;; A value that `parametric->/c` hides from a function.
(struct sealed (seal value))

;; `inside` is the party that the value is hidden from.
(define (make-seal name inside)
  (contract (lambda (value seal supplier user)
              (cond [(not (eq? (is-positive? supplier) (is-positive? inside))) (sealed seal value)]
                    [(and (sealed? value) (eq? (sealed-seal value) seal)) (sealed-value value)]
                    [else (raise (violation supplier (mismatch name value #f)))]))
            (lambda (value seal) #t)
            (lambda (seal) name)
            #f
            #f))
