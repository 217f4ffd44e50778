#lang racket
;; expect: error car: contract violation
;; evaluator: no
;; stdin: #0=(1 . #0#)
;; A pair from `read` can be its own tail, and equal to a longer one.
(define items (read))
(when (and (pair? items) (eq? items (cdr items)) (equal? (cons 1 items) items))
  (car (car items)))
