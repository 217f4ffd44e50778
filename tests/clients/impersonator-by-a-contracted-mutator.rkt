#lang racket
;; expect: unsafe bank
;; witness: (require 'bank) (next (impersonate-struct (open) purse-coins (λ (p n) 'many) set-purse-coins! (λ (p n) n)))
;; An accessor and a mutator are enough to impersonate a field, whatever their contracts say.
(module bank racket
  (struct purse ([coins #:mutable]))
  (define (open) (purse 0))
  (define (next p) (add1 (purse-coins p)))
  (provide open (contract-out [purse-coins (-> purse? any)] [set-purse-coins! (-> purse? natural? void?)] [next (-> purse? any)])))
