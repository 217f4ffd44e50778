#lang racket
;; expect: fails m
;; witness: (require 'm) (shift (list (span 0 1)) 1)
;; As list-of-spans.rkt, with `(span-to s)` for `(+ d (span-to s))`.
(module m racket
  (struct span (from to))
  (define (span-ok? s)
    (and (span? s) (exact-integer? (span-from s)) (exact-integer? (span-to s)) (< (span-from s) (span-to s))))
  (define (shift l d) (map (λ (s) (span (+ d (span-from s)) (span-to s))) l))
  (define (units n) (for/list ([i n]) (span i (+ i 1))))
  (provide (struct-out span)
           (contract-out [shift (-> (listof span-ok?) exact-integer? (listof span-ok?))]
                         [units (-> natural? (listof span-ok?))])))
