#lang racket/base
;; passes: tidy prune clean prune infer prune unroll
;; The function is inlined into itself, and the calls that remain are made only for pairs.
(define (f tree)
  (if (pair? tree) (list tree tree tree tree (f (car tree)) (f (cdr tree))) 0))
(display (f (read)))
