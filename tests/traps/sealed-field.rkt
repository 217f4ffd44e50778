#lang racket
;; expect: error car: contract violation
;; stdin: 1
;; A contract that the verifier cannot follow may replace the field of a struct.
(struct s (x) #:mutable)
(define/contract (f v) (parametric->/c [a] (-> (struct/c s a) any)) (car (s-x v)))
(displayln (f (s (list (read)))))
