#lang racket
;; expect: blame strict
;; A contract that is computed may look at a wrapper's identity. The wrapper can go only with the whole computation.
(define (same n) n)
(define-syntax-rule (is-unwrapped?) (let () (define/contract wrapped (-> integer? integer?) same) (eq? wrapped same)))
(define/contract (lax n) (->i ([n any/c]) [result (n) (begin (is-unwrapped?) any/c)]) n)
(define/contract (strict n) (->i ([n any/c]) [result (n) (if (is-unwrapped?) any/c string?)]) n)
(lax 1)
(strict 1)
;;> 1
