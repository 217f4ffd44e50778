#lang racket
;; expect: unsafe counting
;; witness: (require 'counting) (require racket/generator) (first-number (λ () (yield "one")))
;; A callback's `yield` goes to the module's generator.
(module counting racket
  (require racket/generator)
  (define (first-number prepare) (+ 1 ((generator () (prepare) (yield 1) 0))))
  (provide (contract-out [first-number (-> (-> any) any)])))
