#lang racket/base
;; passes: tidy simplify
;; The list is known, so it need not be walked.
(define (f x) (list->vector (cons x (cons 2 '()))))
(display (f (read)))
#| before
function9 f -> results
  block0(v0: any):
    v1: any = make Pair(2, null)
    v2: any = make Pair(v0, v1)
    check list?(v2, v2)
    v3: any = runtime list->vector(v2)
    return v3
|#
#| after
function9 f -> results
  block0(v0: any):
    v1: list_pair = make Pair(2, null)
    v2: list_pair = make Pair(v0, v1)
    v3: mutable_vector = make Vector(v0, 2)
    return v3
|#
