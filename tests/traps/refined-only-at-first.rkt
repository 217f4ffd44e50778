#lang racket
;; expect: error car: contract violation
;; stdin: 5 1
;; One callee shows that `x` is a pair, but the others that come to light later do not.
(define x (read))
(define (check) (if (pair? x) 0 (exit 0)))
(define/contract b (box/c procedure?) (box check))
(set-box! b (list-ref (list (λ () 1) (λ () 2) (λ () 3) (λ () 4) (λ () 5)) (read)))
((unbox b))
(car x)
;;> 2
