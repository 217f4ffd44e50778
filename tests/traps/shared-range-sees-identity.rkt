#lang racket
;; expect: blame f
;; The outer check of the result is given what the inner one wrapped, and its predicate can tell.
(define (g) 0)
(define/contract (via n) (-> any/c any/c) (f n))
(define/contract (f n) (-> integer? (and/c (λ (h) (eq? h g)) (-> any/c)))
  (if (zero? n) g (via (- n 1))))
(f 1)
