#lang racket
;; expect: unsafe top
;; witness: (define/contract b (box/c (λ (x) (clear!) #t)) (box 1)) (f b)
;; Reading a client's box may run the client's code.
(provide f clear!)
(define s (list 1))
(define (clear!) (set! s '()))
(define (f b) (if (and (box? b) (pair? s)) (begin (unbox b) (car s)) 0))
