#lang racket
;; expect: fails m
;; A check inside the library is reported at the call.
(module m racket
  (define (head items) (stream-first items))
  (provide (contract-out [head (-> stream? any)])))
