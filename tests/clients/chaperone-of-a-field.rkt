#lang racket
;; expect: unsafe queue
;; witness: (require 'queue) (share (chaperone-struct (new-job) job-size (λ (job size) (reset!) size)))
;; With an accessor, even one under a contract, a client can run its code whenever that field is read.
(module queue racket
  (struct job (size))
  (define quota 1)
  (define (reset!) (set! quota 0))
  (define (new-job) (job 1))
  (define (share j) (if (positive? quota) (/ (job-size j) quota) 0))
  (provide reset! new-job (contract-out [job-size (-> job? natural?)] [share (-> job? any)])))
