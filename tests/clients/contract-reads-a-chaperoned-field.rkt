#lang racket
;; expect: unsafe queue
;; witness: (require 'queue) (share (chaperone-struct (new-job) job-size (λ (job size) (reset!) size)))
;; A contract that cannot fail still reads the field, and so runs the client's code.
(module queue racket
  (struct job (size))
  (define quota 1)
  (define (reset!) (set! quota 0))
  (define (new-job) (job 1))
  (define (share j) (when (job? j) (set! quota 1) (contract (struct/c job integer?) j 'queue 'queue) (/ 1 quota)))
  (provide reset! new-job job-size share))
