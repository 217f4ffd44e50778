#lang racket
;; expect: proved
;; A number that is `=` to 0 or to 1 stays so.
(module m racket
  (define bits/c (listof (or/c 0 1)))
  (define (inc bits)
    (cond [(null? bits) '(1)]
          [(= (car bits) 0) (cons 1 (cdr bits))]
          [else (cons 0 (inc (cdr bits)))]))
  (define (same b) b)
  (provide (contract-out [inc (-> bits/c bits/c)] [same (-> (or/c 0 1) (or/c 0 1))])))
