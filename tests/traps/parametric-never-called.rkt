#lang racket
;; expect: error car: contract violation
;; stdin: 5
;; The body of a parametric contract runs at each call. Without a call, it says nothing of `x`.
(define x (read))
(define (size items) (if (pair? items) 0 (size items)))
(define/contract (f a) (parametric->/c (t) (-> t (>=/c (size x)))) 1)
(displayln (car x))
