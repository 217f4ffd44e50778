#lang racket/base
;; passes: tidy prune clean prune infer prune speculate
;; The state is tested once, and the product need not be a fixnum.
(define (f x) (if (even? x) x (f (bitwise-and (* x 6364136223846793005) #xFFFFFFFFFFFFFFFF))))
(display (f (read)))
#| before
function9 f -> fixnum|big_positive|big_negative|plus_float|minus_float
  block0(v0: any):
    jump block1(v0)
  block1(v1: any):
    check integer?(v1, v1)
    if Even(v1) block2 else block3
  block2():
    return v1
  block3():
    v2: fixnum|big_positive|big_negative|plus_float|minus_float = Multiply(v1, 6364136223846793005)
    check exact-integer?(v2, v2)
    v3: 0..|big_u64 = BitAnd(v2, 18446744073709551615)
    jump block1(v3)
|#
#| after
function9 f -> fixnum|big_positive|big_negative|plus_float|minus_float
  block0(v0: any):
    speculate for function11.block1 U64(v0, v0)
    jump block1(v0)
  block1(v1: 0..|big_u64):
    if Even(v1) block2 else block3
  block2():
    return v1
  block3():
    v2: 0..|big_positive = Multiply(v1, 6364136223846793005)
    v3: 0..|big_u64 = BitAnd(v2, 18446744073709551615)
    jump block1(v3)
function11 f (fallback) -> fixnum|big_positive|big_negative|plus_float|minus_float
  block0(v0: any):
    jump block1()
  block1():
    jump block2(v0)
  block2(v1: any):
    jump block3()
  block3():
    check integer?(v1, v1)
    if Even(v1) block4 else block5
  block4():
    return v1
  block5():
    jump block6()
  block6():
    v2: fixnum|big_positive|big_negative|plus_float|minus_float = Multiply(v1, 6364136223846793005)
    check exact-integer?(v2, v2)
    v3: 0..|big_u64 = BitAnd(v2, 18446744073709551615)
    jump block2(v3)
|#
