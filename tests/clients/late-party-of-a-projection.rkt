#lang racket
;; expect: unsafe limits
;; witness: (require 'limits) most
;; Racket gives a projection the party that its blame object lacks.
(module limits racket
  (define odd/c (make-contract #:late-neg-projection (λ (blame) (λ (value party) (when party (car value)) value))))
  (define most 1)
  (provide (contract-out [most odd/c])))
