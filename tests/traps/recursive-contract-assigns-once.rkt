#lang racket
;; expect: unsafe top
;; witness: (f '()) (f '())
;; The body of a recursive contract runs once, so a later check does not repeat its assignments.
(define (sorted? l) (or (null? l) (null? (cdr l)) (and (<= (car l) (cadr l)) (sorted? (cdr l)))))
(define x 0) (define y 0)
(define c (recursive-contract (begin (set! x 1) (set! y 1) any/c) #:flat))
(define (f l) (set! x 0) (set! y 0) (contract c l 'a 'b) (quotient y x))
(provide (contract-out [f (-> (and/c (listof exact-integer?) sorted?) any)]))
