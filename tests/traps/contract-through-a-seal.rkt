#lang racket
;; expect: blame top
;; A value that the verifier has lost track of may be a contract that is no procedure.
(define/contract (id a x) (parametric->/c [a] (-> a any/c any/c)) x)
(define c (id 0 (-> integer? integer?)))
(unless (procedure? c)
  (define/contract (f x) c x)
  (displayln (f 'a)))
