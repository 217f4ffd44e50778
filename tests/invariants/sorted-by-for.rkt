#lang racket
;; expect: proved
;; The predicate is a loop over two lists.
(module m racket
  (define (sorted? xs) (or (null? xs) (for/and ([a (in-list xs)] [b (in-list (cdr xs))]) (<= a b))))
  (define sorted/c (and/c (listof exact-integer?) sorted?))
  (define (insert x xs)
    (cond [(empty? xs) (list x)]
          [(< x (first xs)) (cons x xs)]
          [else (cons (first xs) (insert x (rest xs)))]))
  (provide (contract-out [insert (-> exact-integer? sorted/c sorted/c)])))
