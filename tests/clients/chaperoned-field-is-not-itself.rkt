#lang racket
;; expect: unsafe queue
;; witness: (require 'queue) (check (chaperone-struct (new-job) job-run (λ (j b) (chaperone-box b (λ (b v) v) (λ (b v) v)))))
;; Two reads through a chaperone may give two objects.
(module queue racket
  (struct job (run))
  (define (new-job) (job (box 1)))
  (define (check j) (when (and (job? j) (not (eq? (job-run j) (job-run j)))) (car j)))
  (provide new-job job-run check))
