#lang racket
;; expect: unsafe m
;; witness: (require 'm) (first-of-tail (read (open-input-string "#0=(1 . #0#)")))
;; A client can read a pair that is its own tail.
(module m racket
  (define (first-of-tail items) (if (eq? items (cdr items)) (car '()) 0))
  (provide (contract-out [first-of-tail (-> pair? any)])))
