#lang racket
;; expect: error car: contract violation
;; stdin: 1
;; Choosing a branch tests it, and a test hands the predicate the procedure without its wrapper.
(define other (if (eq? (read) 1) (-> any/c any) symbol?))
(define/contract (f g)
  (-> (or/c (and/c (-> pair?) (λ (g) (car (g)))) other) any)
  g)
(f (λ () 5))
