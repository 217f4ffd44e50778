;; expect: unsafe m
;; flags: --closed
;; A hidden value leaves the first call under `any/c`, and comes back in the second.
(module m racket
  (define (pick x other) (values (or other x) x))
  (provide (contract-out [pick (parametric->/c (a) (-> a any/c (values a any/c)))])))
(require 'm)
(define-values (first hidden) (pick 1 #f))
(pick 2 hidden)
