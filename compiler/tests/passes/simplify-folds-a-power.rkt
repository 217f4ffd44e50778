#lang racket/base
;; passes: tidy simplify simplify
;; A power of two constants is folded unless it is very long.
(define (f) (cons (expt 2 16) (expt 2 80)))
#| before
function10 f -> results
  block0():
    v0: 1..|big_positive = runtime %positive-power(2, 80)
    v1: dotted_pair = make Pair(65536, v0)
    return v1
|#
#| after
unchanged
|#
