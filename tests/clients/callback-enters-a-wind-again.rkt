#lang racket
;; expect: unsafe winding
;; witness: (require 'winding) (define saved #f) (guarded (λ () (let/cc k (set! saved k)))) (saved #f)
;; Entering the body again runs the first thunk again.
(module winding racket
  (define (guarded work)
    (define parts 2)
    (dynamic-wind (λ () (/ 6 parts)) (λ () (set! parts 0) (work)) void))
  (provide (contract-out [guarded (-> (-> any) any)])))
