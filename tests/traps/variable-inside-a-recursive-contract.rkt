#lang racket
;; expect: error car: contract violation
;; stdin: 5 6
;; The body of a recursive contract runs once, so its variable is not new at each check.
(define (chain? l) (or (null? l) (and (pair? l) (chain? (cdr l)))))
(define chain/c (and/c chain? any/c))
(define c (recursive-contract (let ([last '(0)]) (λ (x) (let ([old (car last)]) (set! last x) old))) #:flat))
(define/contract (f x) (-> c any) x)
(f (read))
(f (read))
;;> 5
