#lang racket
(require "lib/probe.rkt")

;; The last digits of these results depend on the formula, so they are rounded.
(define ((roughly f) . arguments)
  (define (rounded x) (if (rational? x) (+ 0.0 (/ (round (* x 1e8)) 1e8)) x))
  (let ([z (apply f arguments)])
    (cond [(exact? z) z] [(real? z) (rounded z)] [else (list (rounded (real-part z)) (rounded (imag-part z)))])))

(define numbers '(0 1 -1 2 -4 1/4 -3/2 0.0 -0.0 0.5 2.0 -2.5 1+2i -1.5-0.5i a))
(define extremes (list +inf.0 +nan.0 1e300 (expt 10 30)))

(probe ((roughly sqrt) (roughly exp) (roughly log) (roughly sin) (roughly cos) (roughly tan) (roughly asin)
        (roughly acos) (roughly atan) (roughly sinh) (roughly cosh) (roughly tanh) real-part imag-part magnitude
        angle conjugate degrees->radians radians->degrees order-of-magnitude)
       numbers)
(probe (sqrt exp log sin atan tanh magnitude angle order-of-magnitude) extremes)
(probe ((roughly expt) (roughly atan) make-rectangular (roughly make-polar)) numbers numbers)
(probe (expt) '(0 1 -1 2.0 0.5 -2.0 0.0 +inf.0 +nan.0) '(0 +inf.0 -inf.0 +nan.0 101 -100))
(probe (sqrt exp log sin cos tan asin acos atan) '(0.1 1/3 0.9))
(probe (expt atan) '(0.1 2 7.5) '(0.5 3.0 -2))
(probe (log) '(8 100 1 0.5) '(2 10 1 0))
(try (expt 3 100) (expt 2/3 -5) (expt 1.1 100) (expt 8 1/3) (expt 10 -3.0) (expt 1+i 8) (sqrt (expt 10 60))
     (log (expt 10 400)) (sqrt -16) (sqrt 16/9) (sqrt 15) (exp 1) (atan +i) pi)
