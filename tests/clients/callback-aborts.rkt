#lang racket
;; expect: unsafe measuring
;; witness: (require 'measuring) (require racket/control) (measure (λ () (abort "one")))
;; A callback's abort goes to the module's prompt.
(module measuring racket
  (define (measure prepare) (+ 1 (call-with-continuation-prompt (λ () (prepare) 1))))
  (provide (contract-out [measure (-> (-> any) any)])))
