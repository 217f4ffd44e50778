#lang racket
;; expect: error car: contract violation
;; stdin: (5)
;; racket: no
;; evaluator: no
;; The predicate gives another answer each time.
(define (p v) (if (pair? v) (p (cdr v)) (even? (eq-hash-code (box 1)))))
(define x (read))
(when (pair? x) (unless (p x) (when (p x) (car (car x)))))
