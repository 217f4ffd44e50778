#lang racket
;; expect: output
;; A contract that runs inside `parameterize` cannot get past another parameter's guard.
(module m racket
  (define p (make-parameter 1 (λ (x) (if (number? x) x 0))))
  (define (f) (+ 1 (p)))
  (provide p f))
(require 'm)
(define/contract q (parameter/c (λ (x) (p 'bad) #t)) (make-parameter 1))
(parameterize ([q 2]) 0)
(f)
;;> 0
;;> 1
