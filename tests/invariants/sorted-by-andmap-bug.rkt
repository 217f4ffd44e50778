#lang racket
;; expect: unsafe m
;; As sorted-by-andmap.rkt, with `(< (car xs) y)` for `(<= (car xs) y)`.
(module m racket
  (define (sorted? xs) (or (null? xs) (and (andmap (λ (y) (< (car xs) y)) (cdr xs)) (sorted? (cdr xs)))))
  (define sorted/c (and/c (listof exact-integer?) sorted?))
  (define (insert x xs)
    (cond [(empty? xs) (list x)]
          [(< x (first xs)) (cons x xs)]
          [else (cons (first xs) (insert x (rest xs)))]))
  (provide (contract-out [insert (-> exact-integer? sorted/c sorted/c)])))
