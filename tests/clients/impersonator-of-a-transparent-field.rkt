#lang racket
;; expect: unsafe bank
;; witness: (require 'bank) (next (impersonate-struct (open) purse-coins (λ (p n) 'many)))
;; The accessor alone is enough to impersonate a mutable field of a transparent type.
(module bank racket
  (struct purse (coins) #:mutable #:transparent)
  (define (open) (purse 0))
  (define (next p) (if (purse? p) (add1 (purse-coins p)) 0))
  (provide open next purse-coins))
