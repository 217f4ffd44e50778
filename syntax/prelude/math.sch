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
       [else (%flatan2 (exact->inexact y) (exact->inexact x))])]))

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

(define-inline (sinh z)
  (%expect 'sinh [z number?])
  (if (and (real? z) (zero? z)) z (/ (- (exp z) (exp (- z))) 2.0)))

(define-inline (cosh z)
  (%expect 'cosh [z number?])
  (/ (+ (exp z) (exp (- z))) 2.0))

(define-inline (tanh z)
  (%expect 'tanh [z number?])
  (cond
    [(eq? z 0) 0]
    [(real? z) (%real-tanh z)]
    [else (/ (sinh z) (cosh z))]))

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
