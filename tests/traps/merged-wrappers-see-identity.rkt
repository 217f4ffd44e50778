#lang racket
;; expect: blame first-user
;; The inner wrapper is given a wrapped argument, and its predicate can tell.
(define (g x) x)
(define c (-> (and/c (λ (h) (eq? h g)) (-> any/c any/c)) any))
(define once (contract c (car (list (λ (h) (h 1)))) 'supplier 'first-user))
((contract c once 'first-user 'second-user) g)
