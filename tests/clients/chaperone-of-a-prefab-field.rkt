#lang racket
;; expect: unsafe queue
;; witness: (require 'queue) (struct job (size) #:prefab) (share (chaperone-struct (job 1) job-size (λ (j n) (reset!) n)))
;; A client has the accessors of a prefab type, since it can declare that again.
(module queue racket
  (struct job (size) #:prefab)
  (define quota 1)
  (define (reset!) (set! quota 0))
  (define (share j) (set! quota 1) (when (job? j) (job-size j)) (/ 1 quota))
  (provide reset! share))
