;; Powers, logarithms, angles and complex numbers.
;;
;; Each function sends floats straight to the C library, and tells apart the kinds of operand for
;; which the result is exact, real or complex, so that the verifier knows which it is.

(define pi 3.141592653589793)

(define-inline (real-part z) (%expect 'real-part [z number?]) (if (real? z) z (%real-part z)))
(define-inline (imag-part z) (%expect 'imag-part [z number?]) (if (real? z) 0 (%imag-part z)))

(define-inline (magnitude z)
  (%expect 'magnitude [z number?])
  (abs (if (real? z)
           z
           (let ([x (%real-part z)] [y (%imag-part z)])
             (if (and (flonum? x) (flonum? y)) (%hypotenuse x y) (%magnitude z))))))

(define-inline (angle z)
  (%expect 'angle [z number?])
  (%require-defined "not an exact zero" (not (eq? z 0)) "angle: division by zero")
  (%angle z))

(define-inline (conjugate z)
  (%expect 'conjugate [z number?])
  (if (real? z) z (make-rectangular (%real-part z) (- (%imag-part z)))))

(define-inline (expt base power)
  (%expect 'expt [base number?] [power number?])
  (cond
    [(eq? power 2) (* base base)]
    [(eq? power 0) 1]
    [(and (flonum? base) (fixnum? power)) (flexpt base (exact->inexact power))]
    [(and (exact-positive-integer? base) (natural? power)) (%positive-power base power)]
    [else
     (%require-defined "a power for which zero is defined" (or (not (eq? base 0)) (%is-power-of-zero? power))
                       "expt: undefined for values 0 and ~a" power)
     (%other-power base power)]))

(define-inline (%is-power-of-zero? power)
  (if (real? power) (not (< power 0)) (> (%real-part power) 0)))

(define-inline (%other-power base power)
  (cond
    [(not (and (real? base) (real? power))) (%power base power)]
    [(and (flonum? base) (flonum? power) (> base 0.0)) (flexpt base power)]
    [(and (natural? base) (natural? power)) (%natural-power base power)]
    [(and (exact-integer? base) (natural? power)) (%integer-power base power)]
    [(integer? power) (%real-power base power)]
    [(>= base 0) (%real-part (%power base power))]
    [else (%power base power)]))

;; A function that is real for real operands, and `exact-result` for `exact-operand`.
(define-syntax-rule (%elementary who z exact-operand exact-result on-float on-complex)
  (begin
    (%expect who [z number?])
    (cond
      [(flonum? z) (on-float z)]
      [(eq? z exact-operand) exact-result]
      [(real? z) (on-float (exact->inexact z))]
      [else (on-complex z)])))

(define-inline (exp z) (%elementary 'exp z 0 1 flexp %complex-exp))
(define-inline (sin z) (%elementary 'sin z 0 0 flsin %complex-sin))
(define-inline (cos z) (%elementary 'cos z 0 1 flcos %complex-cos))
(define-inline (tan z) (%elementary 'tan z 0 0 fltan %complex-tan))
(define-inline (asin z) (%elementary 'asin z 0 0 %float-asin %complex-asin))
(define-inline (acos z) (%elementary 'acos z 1 0 %float-acos %complex-acos))
(define-inline (%float-asin x) (if (> (abs x) 1.0) (%complex-asin x) (flasin x)))
(define-inline (%float-acos x) (if (> (abs x) 1.0) (%complex-acos x) (flacos x)))

(define-inline atan
  (case-lambda
    [(z)
     (%require-defined "neither +i nor -i" (or (real? z) (not (or (eqv? z +i) (eqv? z -i)))) "atan: undefined for ~a" z)
     (%elementary 'atan z 0 0 flatan %complex-atan)]
    [(y x)
     (%expect 'atan [y real?] [x real?])
     (cond
       [(eq? y 0)
        (%require-defined "not both exact zeros" (not (eq? x 0)) "atan2: undefined for values 0 and 0")
        (%angle x)]
       [(or (flonum? y) (flonum? x)) (%flatan2 (exact->inexact y) (exact->inexact x))]
       [else (%exact-angle y x)])]))

;; Divides first, since neither number need be anywhere near a float. `y` is not zero.
(define-inline (%exact-angle y x)
  (let ([steep? (> (abs y) (abs x))])
    (let ([angle (%atan-of-ratio (if steep? x y) (if steep? y x))] [half-turn (if (< y 0) (- pi) pi)])
      (cond [steep? (- (/ half-turn 2.0) angle)] [(< x 0) (+ half-turn angle)] [else angle]))))

(define (%atan-of-ratio above below)
  (flatan (exact->inexact (/ above below))))

(define-inline log
  (case-lambda
    [(z)
     (%expect 'log [z number?])
     (%require-defined "not an exact zero" (not (eq? z 0)) "log: division by zero")
     (cond
       [(or (not (real? z)) (< z 0)) (%complex-log z)]
       [(flonum? z) (fllog z)]
       [(eq? z 1) 0]
       [(fixnum? z) (fllog (exact->inexact z))]
       [else (%log-of-magnitude z)])]
    [(z base) (/ (log z) (log base))]))

;; The hyperbolic functions round as those of `racket/math` do.

(define-inline (sinh z)
  (%expect 'sinh [z number?])
  (cond
    [(zero? z) z]
    [(real? z) (%real-sinh z)]
    [else (make-rectangular (* (%sinh-of-part (%real-part z)) (cos (%imag-part z)))
                            (* (cosh (%real-part z)) (sin (%imag-part z))))]))

(define (%sinh-of-part x) (if (zero? x) x (%real-sinh x)))

;; Near zero the two exponentials would cancel, so it sums the Taylor series there.
(define (%real-sinh x)
  (let* ([size (abs x)]
         [square (* size size)]
         [result (exact->inexact
                  (cond
                    [(< size 1e-8) size]
                    [(< size 0.13) (+ size (* size square (%polynomial square #i1/6 #i1/120 #i1/5040 #i1/362880)))]
                    [else (/ (- (exp size) (exp (- size))) 2.0)]))])
    (if (< x 0) (- result) result)))

;; The coefficients start with the constant one.
(define-syntax %polynomial
  (syntax-rules ()
    [(_ x highest) highest]
    [(_ x lowest higher ...) (+ lowest (* x (%polynomial x higher ...)))]))

(define-inline (cosh z)
  (%expect 'cosh [z number?])
  (/ (+ (exp z) (exp (- z))) 2.0))

(define-inline (tanh z)
  (%expect 'tanh [z number?])
  (cond
    [(zero? z) z]
    [(real? z) (%real-tanh z)]
    [else (%complex-tanh (%real-part z) (%imag-part z))]))

;; The method and the coefficients are Cody and Waite's ("Software Manual for the Elementary Functions", 1980).
(define (%real-tanh x)
  (let* ([size (abs x)]
         [square (* size size)]
         [result (exact->inexact
                  (cond
                    [(< size 1.2904784139758924e-8) size]
                    [(< size 0.5493061443340548)
                     (+ size (* size (/ (* square (%polynomial square -1613.4119023996228 -99.22592967223608 -0.9643749277722548))
                                        (%polynomial square 4840.235707198869 2233.7720718962314 112.74474380534949 1))))]
                    [(>= size 19.061547465398498) 1.0]
                    [else (- 1.0 (/ 2.0 (+ 1.0 (exp (* 2 size)))))]))])
    (if (< x 0) (- result) result)))

;; Kahan's formula.
(define (%complex-tanh x y)
  (if (eq? x 0)
      (make-rectangular 0 (tan y))
      (let* ([tangent (tan y)]
             [secant-squared (+ 1.0 (* tangent tangent))]
             [sine (%sinh-of-part x)]
             [divisor (+ 1.0 (* secant-squared (* sine sine)))])
        (make-rectangular (/ (* secant-squared (* (sqrt (+ 1.0 (* sine sine))) sine)) divisor) (/ tangent divisor)))))

(define-inline (degrees->radians x) (%expect 'degrees->radians [x real?]) (* x (/ pi 180)))
(define-inline (radians->degrees x) (%expect 'radians->degrees [x real?]) (* x (/ 180 pi)))

(define-inline (order-of-magnitude x)
  (%expect 'order-of-magnitude [x "(and/c (>/c 0.0) (not/c +inf.0))" (and (rational? x) (> x 0))])
  (%floor-of-log (%real->exact x) 10))

;; The greatest power of `base` that is at most the positive exact number `q`.
(define (%floor-of-log q base)
  (let adjust ([guess (exact-floor (/ (%log-of-magnitude q) (%log-of-magnitude base)))])
    (cond
      [(< q (expt base guess)) (adjust (- guess 1))]
      [(>= q (expt base (+ guess 1))) (adjust (+ guess 1))]
      [else guess])))
