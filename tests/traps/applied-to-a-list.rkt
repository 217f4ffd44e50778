#lang racket
;; expect: error arity mismatch
;; That `f` took a list of arguments does not show that it takes none.
(define/contract (twice f args) (parametric->/c [a] (-> procedure? list? any))
  (apply f args)
  (f))
(twice (λ (x) (displayln x)) '(1))
;;> 1
