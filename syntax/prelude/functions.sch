;; Functions on functions, and on any value.

(define-inline (identity value) value)

(define (const value)
  (let ([const (λ ignored value)])
    const))

(define-inline compose1
  (case-lambda
    [(outer inner)
     (%expect 'compose1 [outer procedure?] [inner procedure?])
     (let ([composed (case-lambda
                       [(argument) (outer (inner argument))]
                       [arguments (outer (apply inner arguments))])])
       composed)]
    [() values]
    [(first . others)
     (%expect 'compose1 [first procedure?])
     (foldl (λ (inner outer) (compose1 outer inner)) first others)]))

(define-inline compose
  (case-lambda
    [(outer inner)
     (%expect 'compose [outer procedure?] [inner procedure?])
     (let ([composed (case-lambda
                       [(argument) (%pass-results outer (inner argument))]
                       [arguments (%pass-results outer (apply inner arguments))])])
       composed)]
    [() values]
    [(first . others)
     (%expect 'compose [first procedure?])
     (foldl (λ (inner outer) (compose outer inner)) first others)]))

(define-syntax-rule (%pass-results consumer producer)
  (%receive results producer
            (if (and (pair? results) (null? (cdr results))) (consumer (car results)) (apply consumer results))))

(define-inline (negate predicate)
  (%expect 'negate [predicate procedure?])
  (case-lambda
    [(argument) (not (predicate argument))]
    [arguments (not (apply predicate arguments))]))

(define-inline (conjoin . predicates)
  (%expect-each 'conjoin predicates procedure?)
  (let ([conjoined (λ arguments (andmap (λ (predicate) (apply predicate arguments)) predicates))])
    conjoined))

(define-inline (disjoin . predicates)
  (%expect-each 'disjoin predicates procedure?)
  (let ([disjoined (λ arguments (ormap (λ (predicate) (apply predicate arguments)) predicates))])
    disjoined))

(define-inline (curry f . arguments)
  (%expect 'curry [f procedure?])
  (%start-currying f arguments (λ (earlier later) (append earlier later))))

(define-inline (curryr f . arguments)
  (%expect 'curryr [f procedure?])
  (%start-currying f arguments (λ (earlier later) (append later earlier))))

;; The first arguments lead to a call only if `f` could take no more, later ones once it has enough.
(define-inline (%start-currying f arguments combine)
  (define (after earlier)
    (define (curried . later)
      (let ([all (combine earlier later)])
        (if (%needs-more? f (length all)) (after all) (apply f all))))
    curried)
  (define (curried . arguments)
    (if (eq? (arithmetic-shift (procedure-arity-mask f) (- -1 (length arguments))) 0)
        (apply f arguments)
        (after arguments)))
  (if (null? arguments) curried (apply curried arguments)))

(define-inline (%needs-more? f count)
  (eq? (bitwise-and (procedure-arity-mask f) (- (arithmetic-shift 2 count) 1)) 0))

(struct arity-at-least (value) #:transparent)

(define-inline (procedure-arity f)
  (%expect 'procedure-arity [f procedure?])
  (%mask->arity (procedure-arity-mask f)))

(define (%mask->arity mask)
  (let ([counts (let loop ([mask mask] [count 0])
                  (cond
                    [(eq? mask 0) '()]
                    [(eq? mask -1) (list (arity-at-least count))]
                    [(odd? mask) (cons count (loop (arithmetic-shift mask -1) (+ count 1)))]
                    [else (loop (arithmetic-shift mask -1) (+ count 1))]))])
    (if (and (pair? counts) (null? (cdr counts))) (car counts) counts)))

(define-inline (boolean=? a b)
  (%expect 'boolean=? [a boolean?] [b boolean?])
  (eq? a b))

(define-inline (xor a b) (if a (and (not b) a) b))

(define-inline (immutable? value)
  (cond
    [(string? value) (not (%mutable-string? value))]
    [(bytes? value) (not (%mutable-bytes? value))]
    [(vector? value) (not (%mutable-vector? value))]
    [(hash? value) (not (%mutable-hash? value))]
    [(box? value) (not (%mutable-box? value))]
    [else #f]))

(define-inline (procedure-keywords f)
  (let ([both (%procedure-keywords f)])
    (values (car both) (cdr both))))
