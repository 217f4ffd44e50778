#lang racket/base
;; passes: tidy simplify dead
;; A shift by an unknown count may be refused, so it runs although nothing uses it.
(define (f n) (arithmetic-shift 1 n) (arithmetic-shift 1 64) n)
#| before
function9 f -> results
  block0(v0: any):
    check exact-integer?(v0, v0)
    v1: 0..|big_positive = Shift(1, v0)
    v2: big_beyond_u64 18446744073709551616 = Shift(1, 64)
    return v0
|#
#| after
function9 f -> results
  block0(v0: any):
    check exact-integer?(v0, v0)
    v1: 0..|big_positive = Shift(1, v0)
    return v0
|#
