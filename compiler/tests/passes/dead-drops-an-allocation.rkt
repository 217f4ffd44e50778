#lang racket/base
;; passes: tidy dead
;; The unused pair goes, and so does the read. Its check may fail, and stays.
(define (f x) (cons x x) (car x) x)
#| before
function9 f -> results
  block0(v0: any):
    v1: any = make Pair(v0, v0)
    check pair?(v0, v0)
    v2: any = load Pair.0(v0)
    return v0
|#
#| after
function9 f -> results
  block0(v0: any):
    check pair?(v0, v0)
    return v0
|#
