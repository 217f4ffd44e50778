#lang racket
;; expect: fails m
;; witness: (require 'm) (order '(1 -2))
;; As library-sort.rkt, with `(sort l < #:key abs)` for `(sort l <)`.
(module m racket
  (define (up? l) (or (null? l) (null? (cdr l)) (and (<= (car l) (cadr l)) (up? (cdr l)))))
  (define (order l) (sort l < #:key abs))
  (provide (contract-out [order (-> (listof exact-integer?) up?)])))
