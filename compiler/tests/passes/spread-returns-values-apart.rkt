#lang racket/base
;; passes: tidy prune clean prune infer prune spread
;; Two values are returned without a record.
(define (f x) (values x 1))
(let-values ([(a b) (f (read))]) (display (cons a b)))
#| before
function9 f -> values Values(2)
  block0(v0: any):
    v1: values Values(2) = make Values(2)(v0, 1)
    return v1
|#
#| after
function9 f -> any, any
  block0(v0: any):
    return v0, 1
|#
