#lang racket
;; expect: unsafe queue
;; witness: (require 'queue) (define (spy step) (chaperone-procedure step (λ (report) (report 'x) report)))
;; witness: (start (chaperone-struct (new-job) job-steps (λ (job steps) (map spy steps))))
;; A chaperone of a field may put chaperones on the functions in it, and so see what they are given.
(module queue racket
  (struct job (steps))
  (define (new-job) (job (list (λ (report) 1))))
  (define (start j) ((car (job-steps j)) (λ (percent) (add1 percent))))
  (provide new-job job-steps (contract-out [start (-> job? any)])))
