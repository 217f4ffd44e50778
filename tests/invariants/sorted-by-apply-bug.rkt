#lang racket
;; expect: unsafe m
;; As sorted-by-apply.rkt, with `(apply < xs)` for `(apply <= xs)`.
(module m racket
  (define (sorted? xs) (or (null? xs) (apply < xs)))
  (define sorted/c (and/c (listof exact-integer?) sorted?))
  (define (insert x xs)
    (cond [(empty? xs) (list x)]
          [(< x (first xs)) (cons x xs)]
          [else (cons (first xs) (insert x (rest xs)))]))
  (provide (contract-out [insert (-> exact-integer? sorted/c sorted/c)])))
