#lang racket
;; expect: unsafe top
;; witness: ((car d) 1)
;; A closure is exported inside a definition that its own definition mentions.
(define (sorted? l) (or (null? l) (null? (cdr l)) (and (<= (car l) (cadr l)) (sorted? (cdr l)))))
(define c0 (and/c list? sorted?))
(define flag (unbox (box #f)))
(define a (let ([t (if flag b 0)]) (lambda (x) (car x))))
(define c (list (procedure? a)))
(define b (list a))
(provide c (rename-out [b d]))
