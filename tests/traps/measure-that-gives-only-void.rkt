#lang racket
;; expect: unsafe top
;; witness: (f '())
;; A recursive function that gives only void still returns.
(define (check-all l) (unless (null? l) (unless (symbol? (car l)) (error "bad")) (check-all (cdr l))))
(define (ok? l) (check-all l) #t)
(define (f l) (car l))
(provide (contract-out [f (-> (and/c list? ok?) any)]))
