#lang racket
;; expect: unsafe top
;; flags: --closed --budget=30
;; Out of budget, a value may be a contract that is no procedure.
(define (thru x n) (if (= n 0) x (thru x (- n 1))))
(define c (thru (-> integer? integer?) 3))
(unless (procedure? c) (define/contract (f x) c x) (f 'a))
