#lang racket
;; expect: error later: undefined
;; A variable that held a function contract, which only wraps, may by now hold a predicate.
(define c (-> any))
(set! c (λ (f) (displayln (f)) #t))
(define x (contract c (λ () (vector-ref later 0)) 'p 'n))
(define later (vector 1))
