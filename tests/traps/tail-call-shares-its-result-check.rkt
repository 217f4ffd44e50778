#lang racket
;; expect: unsafe top
;; witness: (f '())
;; A tail call under the same wrapper leaves the result check to the outer call, so the predicate runs once.
(define (sorted? l) (or (null? l) (null? (cdr l)) (and (<= (car l) (cadr l)) (sorted? (cdr l)))))
(define x 0) (define y 0)
(define (p r) (set! x (+ x 1)) (set! y (+ y 1)) #t)
(define w (contract (-> any/c p) (lambda (l) (if (null? l) 0 (w (cdr l)))) 'a 'b))
(define (f l) (set! x 0) (set! y 0) (w '(1)) (quotient y (- x 1)))
(provide (contract-out [f (-> (and/c (listof exact-integer?) sorted?) any)]))
