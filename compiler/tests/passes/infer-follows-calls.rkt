#lang racket/base
;; passes: tidy prune clean infer
;; A parameter holds what the calls pass, and the result follows from that.
(define (f n) (* n 2))
(display (f 3))
(display (f 5))
#| before
function9 f -> results
  block0(v0: any):
    check number?(v0, v0)
    v1: fixnum|big_positive|big_negative|plus_float|minus_float|fraction|complex = Multiply(v0, 2)
    return v1
|#
#| after
function9 f -> 6..10
  block0(v0: 3..5):
    v1: 6..10 = Multiply(v0, 2)
    return v1
|#
