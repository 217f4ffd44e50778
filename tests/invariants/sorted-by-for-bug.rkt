#lang racket
;; expect: unsafe m
;; As sorted-by-for.rkt, with `(> x (first xs))` for `(< x (first xs))`.
(module m racket
  (define (sorted? xs) (or (null? xs) (for/and ([a (in-list xs)] [b (in-list (cdr xs))]) (<= a b))))
  (define sorted/c (and/c (listof exact-integer?) sorted?))
  (define (insert x xs)
    (cond [(empty? xs) (list x)]
          [(> x (first xs)) (cons x xs)]
          [else (cons (first xs) (insert x (rest xs)))]))
  (provide (contract-out [insert (-> exact-integer? sorted/c sorted/c)])))
