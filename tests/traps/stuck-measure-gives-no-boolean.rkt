#lang racket
;; expect: unsafe top
;; witness: (f '(1))
;; After a step that the logic does not know, a measure whose other results are Booleans may give anything.
(define cell (box (cons 1 2)))
(define (last-of l) (cond [(null? l) (unbox cell)] [(eq? (car l) 'stop) #t] [else (last-of (cdr l))]))
(define (ok? l) (if (pair? l) (and (ok? (cdr l)) (if (car l) (or (pair? (last-of l)) (error "no pair")) #f)) #t))
(define (f l) (if (pair? l) (vector-ref (vector) 0) 0))
(provide (contract-out [f (-> (and/c list? ok?) any)]))
