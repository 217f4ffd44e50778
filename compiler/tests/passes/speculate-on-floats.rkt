#lang racket/base
;; passes: tidy prune clean prune infer prune speculate
;; Adding the elements to a float suggests that they are floats.
(define (f l sum) (if (pair? l) (f (cdr l) (+ sum (* (car l) (car l) 0.5))) sum))
(display (f (read) 0.0))
#| before
function9 f -> fixnum|big_positive|big_negative|plus_float|minus_float|fraction|complex
  block0(v0: any):
    jump block1(v0, 0.0)
  block1(v2: any, v3: fixnum|big_positive|big_negative|plus_float|minus_float|fraction|complex):
    if pair?(v2) block2 else block3
  block2():
    v4: any = load Pair.1(v2)
    v5: any = load Pair.0(v2)
    check number?(v5, v5)
    v6: fixnum|big_positive|big_negative|plus_float|minus_float|fraction|complex = Multiply(v5, v5)
    v7: fixnum|big_positive|big_negative|plus_float|minus_float|fraction|complex = Multiply(v6, 0.5)
    v8: fixnum|big_positive|big_negative|plus_float|minus_float|fraction|complex = Add(v3, v7)
    jump block1(v4, v8)
  block3():
    return v3
|#
#| after
function9 f -> fixnum|big_positive|big_negative|plus_float|minus_float|fraction|complex
  block0(v0: any):
    jump block1(v0, 0.0)
  block1(v1: any, v2: plus_float):
    if pair?(v1) block2 else block3
  block2():
    v3: any = load Pair.1(v1)
    v4: any = load Pair.0(v1)
    speculate for function11.block3 is[plus_float|minus_float](v4, v2, v3, v4)
    v5: plus_float = Multiply(v4, v4)
    v6: plus_float = Multiply(v5, 0.5)
    v7: plus_float = Add(v2, v6)
    jump block1(v3, v7)
  block3():
    return v2
function11 f (fallback) -> fixnum|big_positive|big_negative|plus_float|minus_float|fraction|complex
  block0(v0: any):
    jump block1(v0, 0.0)
  block1(v2: any, v3: fixnum|big_positive|big_negative|plus_float|minus_float|fraction|complex):
    if pair?(v2) block2 else block4
  block2():
    v4: any = load Pair.1(v2)
    v5: any = load Pair.0(v2)
    jump block3()
  block3():
    check number?(v5, v5)
    v6: fixnum|big_positive|big_negative|plus_float|minus_float|fraction|complex = Multiply(v5, v5)
    v7: fixnum|big_positive|big_negative|plus_float|minus_float|fraction|complex = Multiply(v6, 0.5)
    v8: fixnum|big_positive|big_negative|plus_float|minus_float|fraction|complex = Add(v3, v7)
    jump block1(v4, v8)
  block4():
    return v3
|#
