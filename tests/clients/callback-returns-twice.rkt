#lang racket
;; expect: unsafe sharing
;; witness: (require 'sharing) (define saved #f) (share (λ () (let/cc k (set! saved k)))) (saved #f)
;; No closure captures `parts`, but the rest of the function may run again.
(module sharing racket
  (define (share pause)
    (define parts 2)
    (pause)
    (begin0 (/ 6 parts) (set! parts 0)))
  (provide (contract-out [share (-> (-> any) any)])))
