#lang racket/base
;; passes: tidy prune clean prune infer prune speculate
;; The loop runs on fixnums, and in the fallback if it is given anything else.
(define (f n) (if (< n 1) n (f (- n 1))))
(display (f (read)))
#| before
function9 f -> ..0|big_negative|plus_float|minus_float|fraction
  block0(v0: any):
    jump block1(v0)
  block1(v1: any):
    check real?(v1, v1)
    if Less(v1, 1) block2 else block3
  block2():
    return v1
  block3():
    v2: fixnum|big_positive|big_negative|plus_float|minus_float|fraction = Subtract(v1, 1)
    jump block1(v2)
|#
#| after
function9 f -> ..0|big_negative|plus_float|minus_float|fraction
  block0(v0: any):
    speculate for function11.block1 is[fixnum](v0, v0)
    jump block1(v0)
  block1(v1: fixnum):
    if Less(v1, 1) block2 else block3
  block2():
    return v1
  block3():
    v2: 0..1152921504606846974 = Subtract(v1, 1)
    jump block1(v2)
function11 f (fallback) -> ..0|big_negative|plus_float|minus_float|fraction
  block0(v0: any):
    jump block1()
  block1():
    jump block2(v0)
  block2(v1: any):
    jump block3()
  block3():
    check real?(v1, v1)
    if Less(v1, 1) block4 else block5
  block4():
    return v1
  block5():
    jump block6()
  block6():
    v2: fixnum|big_positive|big_negative|plus_float|minus_float|fraction = Subtract(v1, 1)
    jump block2(v2)
|#
