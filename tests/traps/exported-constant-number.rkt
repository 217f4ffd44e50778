#lang racket
;; expect: unsafe top
;; witness: (f '())
;; An export that is a constant number, computed by code with an open check.
(define (sorted? l) (or (null? l) (null? (cdr l)) (and (<= (car l) (cadr l)) (sorted? (cdr l)))))
(define (f l) (car l))
(define n (f '(1 2)))
(provide n (contract-out [f (-> (and/c (listof exact-integer?) sorted?) any)]))
