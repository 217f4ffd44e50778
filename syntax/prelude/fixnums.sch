;; `racket/fixnum` and `racket/flonum`, beyond their rows in the table.

(define-inline fl+ (case-lambda [() 0.0] [(x) (fl* x 1.0)]))
(define-inline fl* (case-lambda [() 1.0] [(x) (fl* x 1.0)]))
(define-inline (fl- x) (%expect 'fl- [x flonum?]) (- x))
(define-inline (fl/ x) (fl/ 1.0 x))

(define-inline (flmin x) (%expect 'flmin [x flonum?]) x)
(define-inline (flmax x) (%expect 'flmax [x flonum?]) x)
(define-inline (fxmin x) (%expect 'fxmin [x fixnum?]) x)
(define-inline (fxmax x) (%expect 'fxmax [x fixnum?]) x)
(define-inline (fl< x) (%expect 'fl< [x flonum?]) #t)
(define-inline (fl<= x) (%expect 'fl<= [x flonum?]) #t)
(define-inline (fl= x) (%expect 'fl= [x flonum?]) #t)
(define-inline (fl>= x) (%expect 'fl>= [x flonum?]) #t)
(define-inline (fl> x) (%expect 'fl> [x flonum?]) #t)
(define-inline (fx< x) (%expect 'fx< [x fixnum?]) #t)
(define-inline (fx<= x) (%expect 'fx<= [x fixnum?]) #t)
(define-inline (fx= x) (%expect 'fx= [x fixnum?]) #t)
(define-inline (fx>= x) (%expect 'fx>= [x fixnum?]) #t)
(define-inline (fx> x) (%expect 'fx> [x fixnum?]) #t)
(define-inline fxand (case-lambda [() -1] [(n) (fxand n -1)]))
(define-inline fxior (case-lambda [() 0] [(n) (fxior n 0)]))
(define-inline fxxor (case-lambda [() 0] [(n) (fxxor n 0)]))

(define-inline (fl->exact-integer x)
  (%expect 'fl->exact-integer [x "(and/c flonum? integer?)" (and (flonum? x) (integer? x))])
  (exact-truncate x))

(define-inline (fl->fx x)
  (%expect 'fl->fx [x flonum?])
  (let ([whole (if (rational? x) (%real->exact (truncate x)) x)])
    (%require "a result that is a fixnum" (fixnum? whole) "fl->fx: result for ~a would be outside of fixnum range" x)
    whole))

(define (most-positive-fixnum) 1152921504606846975)
(define (most-negative-fixnum) -1152921504606846976)

(define-syntax-rule (%fixnum-operation who operation a b)
  (begin
    (%expect who [a fixnum?] [b fixnum?])
    (let ([result (operation a b)])
      (%assert "a result that is a fixnum" (fixnum? result) (%fixnum-overflow who a b (%place)))
      result)))

(define (%fixnum-overflow who a b place)
  (%raise-formatted place "~a: fixnum overflow with arguments ~a and ~a" (list who a b)))

(define-inline fx+
  (case-lambda
    [(a b) (%fixnum-operation 'fx+ + a b)]
    [(a b c) (fx+ (fx+ a b) c)]
    [terms (foldl (λ (term sum) (fx+ sum term)) 0 terms)]))

(define-inline fx*
  (case-lambda
    [(a b) (%fixnum-operation 'fx* * a b)]
    [(a b c) (fx* (fx* a b) c)]
    [factors (foldl (λ (factor product) (fx* product factor)) 1 factors)]))

(define-inline fx-
  (case-lambda
    [(a b) (%fixnum-operation 'fx- - a b)]
    [(a) (fx- 0 a)]
    [(a . terms) (foldl (λ (term difference) (fx- difference term)) a terms)]))

(define-inline (fxquotient a b) (%fixnum-operation 'fxquotient quotient a b))
(define-inline (fxabs a) (%expect 'fxabs [a fixnum?]) (if (< a 0) (fx- 0 a) a))
(define-inline (fxnot a) (%expect 'fxnot [a fixnum?]) (- -1 a))

(define-inline (%expect-shift who count)
  (%require "a shift count from 0 to 60" (and (fixnum? count) (<= 0 count 60)) "~a: invalid shift count ~e" who count))

(define-inline (fxlshift a count)
  (%expect-shift 'fxlshift count)
  (%fixnum-operation 'fxlshift arithmetic-shift a count))

(define-inline (fxrshift a count)
  (%expect 'fxrshift [a fixnum?])
  (%expect-shift 'fxrshift count)
  (arithmetic-shift a (- count)))

(define-syntax-rule (%wrapping who operation a b)
  (begin
    (%expect who [a fixnum?] [b fixnum?])
    (let ([result (operation a b)])
      (if (fixnum? result) result (%wrap-around result)))))

(define (%wrap-around n)
  (- (modulo (+ n 1152921504606846976) 2305843009213693952) 1152921504606846976))

(define-inline (fx+/wraparound a b) (%wrapping 'fx+/wraparound + a b))
(define-inline (fx-/wraparound a b) (%wrapping 'fx-/wraparound - a b))
(define-inline (fx*/wraparound a b) (%wrapping 'fx*/wraparound * a b))

(define-inline (fxlshift/wraparound a count)
  (%expect 'fxlshift/wraparound [count "(integer-in 0 61)" (and (fixnum? count) (<= 0 count 61))])
  (%wrapping 'fxlshift/wraparound arithmetic-shift a count))

(define-inline (fxpopcount a)
  (%expect 'fxpopcount [a "(and/c fixnum? (not/c negative?))" (and (fixnum? a) (>= a 0))])
  (let loop ([a a] [ones 0])
    (if (eq? a 0) ones (loop (bitwise-and a (- a 1)) (+ ones 1)))))

(define-inline (fxpopcount16 a)
  (%expect 'fxpopcount16 [a "(integer-in 0 #xFFFF)" (and (fixnum? a) (<= 0 a #xFFFF))])
  (fxpopcount a))

(define-inline (fxpopcount32 a)
  (%expect 'fxpopcount32 [a "(integer-in 0 #xFFFFFFFF)" (and (fixnum? a) (<= 0 a #xFFFFFFFF))])
  (fxpopcount a))

(define-inline (make-flrectangular x y)
  (%expect 'make-flrectangular [x flonum?] [y flonum?])
  (make-rectangular x y))

(define-inline (%expect-float-complex who z)
  (%expect who [z "a complex number of two flonums"
                  (and (number? z) (not (real? z)) (flonum? (%real-part z)) (flonum? (%imag-part z)))]))

(define-inline (flreal-part z) (%expect-float-complex 'flreal-part z) (%real-part z))
(define-inline (flimag-part z) (%expect-float-complex 'flimag-part z) (%imag-part z))

;; Vectors of floats and of fixnums wrap plain vectors. The printer knows these two types by name.

(struct %flvector (elements) #:transparent)
(struct %fxvector (elements) #:transparent)
(define-alias flvector? %flvector?)
(define-alias fxvector? %fxvector?)

(define-inline (flvector . elements)
  (%expect-each 'flvector elements flonum?)
  (%flvector (list->vector elements)))

(define-inline (make-flvector size [fill 0.0])
  (%expect 'make-flvector [size exact-nonnegative-integer?] [fill flonum?])
  (%flvector (make-vector size fill)))

(define-inline (%floats-of who floats)
  (%expect who [floats flvector?])
  (let ([elements (%flvector-elements floats)]) (%known (%mutable-vector? elements) elements)))

(define-inline (flvector-length floats) (vector-length (%floats-of 'flvector-length floats)))

(define-inline (flvector-ref floats index)
  (let ([x (vector-ref (%floats-of 'flvector-ref floats) index)]) (%known (flonum? x) x)))

(define-inline (flvector-set! floats index x)
  (%expect 'flvector-set! [x flonum?])
  (vector-set! (%floats-of 'flvector-set! floats) index x))

(define-inline (flvector-copy floats [start 0] [end (flvector-length floats)])
  (%flvector (vector-copy (%floats-of 'flvector-copy floats) start end)))

(define-inline (fxvector . elements)
  (%expect-each 'fxvector elements fixnum?)
  (%fxvector (list->vector elements)))

(define-inline (make-fxvector size [fill 0])
  (%expect 'make-fxvector [size exact-nonnegative-integer?] [fill fixnum?])
  (%fxvector (make-vector size fill)))

(define-inline (%fixnums-of who fixnums)
  (%expect who [fixnums fxvector?])
  (let ([elements (%fxvector-elements fixnums)]) (%known (%mutable-vector? elements) elements)))

(define-inline (fxvector-length fixnums) (vector-length (%fixnums-of 'fxvector-length fixnums)))

(define-inline (fxvector-ref fixnums index)
  (let ([n (vector-ref (%fixnums-of 'fxvector-ref fixnums) index)]) (%known (fixnum? n) n)))

(define-inline (fxvector-set! fixnums index n)
  (%expect 'fxvector-set! [n fixnum?])
  (vector-set! (%fixnums-of 'fxvector-set! fixnums) index n))

(define-inline (fxvector-copy fixnums [start 0] [end (fxvector-length fixnums)])
  (%fxvector (vector-copy (%fixnums-of 'fxvector-copy fixnums) start end)))


