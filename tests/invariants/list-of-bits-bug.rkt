#lang racket
;; expect: fails m
;; witness: (require 'm) (inc '(0))
;; As list-of-bits.rkt, with `(cons 2 (cdr bits))` for `(cons 1 (cdr bits))`.
(module m racket
  (define bits/c (listof (or/c 0 1)))
  (define (inc bits)
    (cond [(null? bits) '(1)]
          [(= (car bits) 0) (cons 2 (cdr bits))]
          [else (cons 0 (inc (cdr bits)))]))
  (define (same b) b)
  (provide (contract-out [inc (-> bits/c bits/c)] [same (-> (or/c 0 1) (or/c 0 1))])))
