#lang racket
;; expect: unsafe m
;; flags: --budget=1
;; A function whose budget has run out may still read a variable before its definition.
(module m racket
  (define (f)
    (define (g n) (if (zero? n) x (g (- n 1))))
    (define y (g 3))
    (define x 1)
    y)
  (provide f))
