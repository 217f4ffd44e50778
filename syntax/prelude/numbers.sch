;; Arithmetic: the other arities of the primitives, exactness, divisors, bits and conversions.

(define-inline + (case-lambda [() 0] [(z) (%expect '+ [z number?]) z]))
(define-inline * (case-lambda [() 1] [(z) (%expect '* [z number?]) z]))
(define-inline (- z) (%negate z))
(define-inline (/ z) (/ 1 z))
(define-inline (min x) (%expect 'min [x real?]) x)
(define-inline (max x) (%expect 'max [x real?]) x)
(define-inline (= z) (%expect '= [z number?]) #t)
(define-inline (< x) (%expect '< [x real?]) #t)
(define-inline (<= x) (%expect '<= [x real?]) #t)
(define-inline (> x) (%expect '> [x real?]) #t)
(define-inline (>= x) (%expect '>= [x real?]) #t)

(define-alias complex? number?)
(define-alias natural? exact-nonnegative-integer?)
(define-alias inexact-real? flonum?)
(define-alias double-flonum? flonum?)
(define-inline (single-flonum? value) #f)
(define-inline (positive-integer? value) (and (integer? value) (> value 0)))
(define-inline (negative-integer? value) (and (integer? value) (< value 0)))
(define-inline (nonpositive-integer? value) (and (integer? value) (<= value 0)))
(define-inline (nonnegative-integer? value) (and (integer? value) (>= value 0)))

(define-inline (%inexact? z)
  (if (real? z) (flonum? z) (flonum? (%real-part z))))

(define-inline (exact? z) (%expect 'exact? [z number?]) (not (%inexact? z)))
(define-inline (inexact? z) (%expect 'inexact? [z number?]) (%inexact? z))
(define-inline (nan? x) (%expect 'nan? [x real?]) (not (= x x)))
(define-inline (infinite? x) (%expect 'infinite? [x real?]) (or (= x +inf.0) (= x -inf.0)))

(define-inline (inexact->exact z)
  (%expect 'inexact->exact [z number?])
  (if (real? z)
      (%finite->exact z)
      (make-rectangular (%finite->exact (%real-part z)) (%finite->exact (%imag-part z)))))

(define-inline (%finite->exact x)
  (%require "rational?" (rational? x) "exact: no exact representation for ~a" x)
  (%real->exact x))

(define-inline (real->double-flonum x) (%expect 'real->double-flonum [x real?]) (exact->inexact x))

(define-syntax-rule (%round-exactly who rounding x)
  (begin
    (%expect who [x rational?])
    (let ([rounded (%real->exact (rounding x))])
      (%known (exact-integer? rounded) rounded))))

(define-inline (exact-round x) (%round-exactly 'exact-round round x))
(define-inline (exact-floor x) (%round-exactly 'exact-floor floor x))
(define-inline (exact-ceiling x) (%round-exactly 'exact-ceiling ceiling x))
(define-inline (exact-truncate x) (%round-exactly 'exact-truncate truncate x))

(define-inline (sqr z) (%expect 'sqr [z number?]) (* z z))

(define-inline (sgn x)
  (%expect 'sgn [x real?])
  (cond
    [(> x 0) (if (flonum? x) 1.0 1)]
    [(< x 0) (if (flonum? x) -1.0 -1)]
    [else x]))

(define-inline (quotient/remainder dividend divisor)
  (%expect 'quotient/remainder [dividend integer?] [divisor integer?])
  (values (quotient dividend divisor) (remainder dividend divisor)))

(define-inline gcd
  (case-lambda
    [(a b)
     (%expect 'gcd [a rational?] [b rational?])
     (cond
       [(not (and (exact-integer? a) (exact-integer? b))) (%gcd a b)]
       [(and (eq? a 0) (eq? b 0)) 0]
       [else (let ([divisor (%integer-gcd a b)]) (%known (> divisor 0) divisor))])]
    [numbers (foldl (λ (next divisor) (gcd divisor next)) 0 numbers)]))

(define-inline lcm
  (case-lambda
    [(a b)
     (%expect 'lcm [a rational?] [b rational?])
     (if (and (exact-integer? a) (exact-integer? b)) (%integer-lcm a b) (%lcm a b))]
    [(only) (lcm only only)]
    [numbers (foldl (λ (next multiple) (lcm multiple next)) 1 numbers)]))

(define-inline (numerator q)
  (%expect 'numerator [q rational?])
  (if (flonum? q) (%float-numerator q) (%numerator q)))

(define-inline (denominator q)
  (%expect 'denominator [q rational?])
  (if (flonum? q) (%float-denominator q) (%denominator q)))

(define-inline (integer-sqrt n)
  (%expect 'integer-sqrt [n integer?])
  (if (natural? n) (%integer-sqrt n) (%other-integer-sqrt n)))

(define (%other-integer-sqrt n)
  (let* ([root (%integer-sqrt (inexact->exact (abs n)))]
         [root (cond [(zero? n) n] [(flonum? n) (exact->inexact root)] [else root])])
    (if (negative? n) (make-rectangular 0 root) root)))

(define-inline (integer-sqrt/remainder n)
  (%expect 'integer-sqrt/remainder [n integer?])
  (let ([root (integer-sqrt n)])
    (values root (- n (* root root)))))

(define-inline (rationalize x tolerance)
  (%expect 'rationalize [x real?] [tolerance real?])
  (%rationalize x (abs tolerance)))

(define (%rationalize x tolerance)
  (cond
    [(or (nan? x) (nan? tolerance)) +nan.0]
    [(infinite? tolerance) (if (infinite? x) +nan.0 0.0)]
    [(infinite? x) x]
    [(<= (abs x) tolerance) (if (flonum? x) 0.0 0)]
    [(or (flonum? x) (flonum? tolerance))
     (exact->inexact (%rationalize (inexact->exact x) (inexact->exact tolerance)))]
    [(negative? x) (- (%rationalize (- x) tolerance))]
    [else
     (let simplest ([low (- x tolerance)] [high (+ x tolerance)])
       (let ([whole (floor low)])
         (cond
           [(= whole low) whole]
           [(< whole (floor high)) (+ whole 1)]
           [else (+ whole (/ (simplest (/ (- high whole)) (/ (- low whole)))))])))]))

(define-inline bitwise-and (case-lambda [() -1] [(n) (bitwise-and n -1)]))
(define-inline bitwise-ior (case-lambda [() 0] [(n) (bitwise-ior n 0)]))
(define-inline bitwise-xor (case-lambda [() 0] [(n) (bitwise-xor n 0)]))
(define-inline (bitwise-not n) (%expect 'bitwise-not [n exact-integer?]) (- -1 n))

(define-inline (bitwise-bit-set? n position)
  (%expect 'bitwise-bit-set? [n exact-integer?] [position exact-nonnegative-integer?])
  (odd? (arithmetic-shift n (- position))))

(define-inline (bitwise-bit-field n start end)
  (%expect 'bitwise-bit-field [n exact-integer?] [start exact-nonnegative-integer?] [end exact-nonnegative-integer?])
  (%require "an end at or after the start" (<= start end)
            "bitwise-bit-field: ending index is smaller than starting index\n  ending index: ~a\n  starting index: ~a"
            end start)
  (bitwise-and (arithmetic-shift n (- start)) (- (arithmetic-shift 1 (- end start)) 1)))

(define-inline (number->string z [radix 10])
  (%expect 'number->string
           [z number?]
           [radix "(or/c 2 8 10 16)" (or (eq? radix 10) (eq? radix 16) (eq? radix 2) (eq? radix 8))])
  (%require "an exact number or radix 10" (or (eq? radix 10) (not (%inexact? z)))
            "number->string: inexact numbers can only be printed in base 10\n  number: ~a\n  requested base: ~a" z radix)
  (%number->string z radix))

(define-inline (string->number text [radix 10])
  (%expect 'string->number [text string?] [radix "(integer-in 2 16)" (and (exact-integer? radix) (<= 2 radix 16))])
  (%string->number text radix))
