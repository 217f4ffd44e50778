;; The contract combinators as functions, and the contracts that are made out of others.

(define-inline (flat-named-contract name contract [generator #f]) (flat-named-contract name contract))
(define-inline (rename-contract contract name) (flat-named-contract name contract))
(define-inline (not/c contract) (not/c contract))
(define-inline (if/c test yes no) (if/c test yes no))
(define-inline (listof element) (listof element))
(define-inline (non-empty-listof element) (non-empty-listof element))
(define-inline (cons/c first rest) (cons/c first rest))

;; Joins any number of contracts with a combinator of two.
(define-syntax-rule (%joined combine last contracts)
  (let loop ([rest contracts])
    (if (pair? rest) (combine (car rest) (loop (cdr rest))) last)))

(define-inline (and/c . contracts) (%joined and/c any/c contracts))
;; Every flat choice is tried before any other.
(define-inline (or/c . contracts)
  (let-values ([(flat others) (partition flat-contract? contracts)])
    (%joined or/c none/c (append flat others))))
(define-inline (first-or/c . contracts) (%joined first-or/c none/c contracts))

(define-inline (one-of/c . choices) (%joined or/c none/c (map %choice choices)))
(define-inline (symbols . choices) (%joined or/c none/c choices))
(define-inline (list/c . contracts) (%joined cons/c '() contracts))

(define-inline (%choice value)
  (%expect 'one-of/c [value "char, symbol, boolean, null, keyword, number, or void"
                            (or (symbol? value) (number? value) (char? value) (boolean? value) (null? value)
                                (keyword? value) (void? value))])
  (if (void? value) void? value))

;; The combinators for containers take only literal options, so this chooses among them.
(define-syntax-rule (%with-options immutable flat? (combinator part ...))
  (begin
    (%expect 'combinator [immutable "(or/c #t #f 'dont-care)" (or (boolean? immutable) (eq? immutable 'dont-care))])
    (if flat?
        (%with-mutability immutable (combinator part ... #:flat? #t))
        (%with-mutability immutable (combinator part ...)))))

(define-syntax-rule (%with-mutability immutable (form ...))
  (cond [(symbol? immutable) (form ...)] [immutable (form ... #:immutable #t)] [else (form ... #:immutable #f)]))

(define-inline (box/c in [out in] #:immutable [immutable 'dont-care] #:flat? [flat? #f])
  (%with-options immutable flat? (box/c in out)))

(define-inline (hash/c key value #:immutable [immutable 'dont-care] #:flat? [flat? #f])
  (%with-options immutable flat? (hash/c key value)))

(define-inline (vectorof element #:immutable [immutable 'dont-care] #:flat? [flat? #f] #:eager [eager #t])
  (%expect 'vectorof [eager "(or/c #t #f exact-nonnegative-integer?)" (or (boolean? eager) (natural? eager))])
  (if (eq? eager #t)
      (%with-options immutable flat? (vectorof element))
      (%as-written (if/c (λ (value) (and eager (vector? value) (<= (vector-length value) eager)))
                         (%with-options immutable flat? (vectorof element))
                         (%with-mutability immutable (vectorof element #:eager #f))))))

(define-inline (vector/c #:immutable [immutable 'dont-care] #:flat? [flat? #f] . elements)
  (apply (case-lambda
           [() (%with-options immutable flat? (vector/c))]
           [(a) (%with-options immutable flat? (vector/c a))]
           [(a b) (%with-options immutable flat? (vector/c a b))]
           [(a b c) (%with-options immutable flat? (vector/c a b c))]
           [(a b c d) (%with-options immutable flat? (vector/c a b c d))]
           [more (%beyond-limit "`vector/c` as a function of more than four contracts" (%place))])
         elements))

(define-inline (vector-immutableof element) (vectorof element #:immutable #t))
(define-syntax-rule (vector-immutable/c element ...) (vector/c element ... #:immutable #t))
(define-inline (box-immutable/c content) (box/c content #:immutable #t))

(define-syntax flat-murec-contract
  (syntax-rules ()
    [(_ ([name choice ...] ...) first more ...)
     (letrec ([name (recursive-contract (or/c choice ...) #:flat)] ...) first more ...)]))

;; A chain of pairs that hold `element`, up to the first tail of which `ends?` holds. It is flat if its parts are.
(define-syntax-rule (%chain-of context element ends? end)
  (%recursive (λ (rest) (if/c ends? end (cons/c (%part context element) (%part "" rest)))) element end))

(define-inline (list*of element [last element])
  (%chain-of "an element of" element (λ (tail) (not (pair? tail))) last))

(define-inline *list/c
  (case-lambda
    [(prefix) (%suffixed prefix 0 (list/c))]
    [(prefix last) (%suffixed prefix 1 (list/c (%part "the last element of" last)))]
    [(prefix next last)
     (%suffixed prefix 2 (list/c (%part "the 2nd to the last element of" next) (%part "the last element of" last)))]
    [(prefix . suffix) (%suffixed prefix (length suffix) (apply list/c suffix))]))

(define-inline (%suffixed prefix count suffix)
  (%as-written (and/c (%part "" list?)
                      (%part "" (%chain-of "the prefix of" prefix (λ (tail) (not (%longer-than? tail count))) suffix)))))

(define (%longer-than? items count)
  (and (pair? items) (or (<= count 0) (%longer-than? (cdr items) (- count 1)))))

(define-inline (parameter/c in [out in])
  (%as-written (and/c (%part "" parameter?)
                      (%part "" (case-> (-> (%part "the parameter of" out)) (-> (%part "the parameter of" in) any))))))

;; Type variables. The last operand of a seal says whether it hides arguments, and not results.
(define-inline (new-∀/c [name '∀]) (%seal name #t))
(define-inline (new-∃/c [name '∃]) (%seal name #f))

(define-syntax-rule (parametric->/c (name ...) contract)
  (%parametric (λ (is-argument?) (let ([name (%seal-of-call 'name (not is-argument?))] ...) contract))))
