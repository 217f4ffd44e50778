#lang racket/base
;; passes: tidy prune
;; A function that nothing calls goes, and so does a parameter that nothing reads.
(define (f x unused) (cons x x))
(define (forgotten x) x)
(display (f (read) (read)))
#| before
function9 f -> results
  block0(v0: any, v1: any):
    v2: any = make Pair(v0, v0)
    return v2
function10 forgotten -> results
  block0(v0: any):
    return v0
|#
#| after
function9 f -> results
  block0(v0: any):
    v2: any = make Pair(v0, v0)
    return v2
|#
