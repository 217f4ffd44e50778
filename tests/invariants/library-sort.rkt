#lang racket
;; expect: proved
;; The library's `sort` sorts.
(module m racket
  (define (up? l) (or (null? l) (null? (cdr l)) (and (<= (car l) (cadr l)) (up? (cdr l)))))
  (define (order l) (sort l <))
  (provide (contract-out [order (-> (listof exact-integer?) up?)])))
