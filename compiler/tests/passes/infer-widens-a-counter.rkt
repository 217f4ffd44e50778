#lang racket/base
;; passes: tidy prune clean infer
;; A number that grows by one is a counter, and one that doubles may overflow.
(define (f x count power) (if (pair? x) (f (cdr x) (+ count 1) (* power 2)) (cons count power)))
(display (f (read) 0 1))
#| before
function9 f -> results
  block0(v0: any, v1: any, v2: any):
    jump block1(v0, v1, v2)
  block1(v3: any, v4: any, v5: any):
    if pair?(v3) block2 else block3
  block2():
    v6: any = load Pair.1(v3)
    check number?(v4, v4)
    v7: fixnum|big_positive|big_negative|plus_float|minus_float|fraction|complex = Add(v4, 1)
    check number?(v5, v5)
    v8: fixnum|big_positive|big_negative|plus_float|minus_float|fraction|complex = Multiply(v5, 2)
    jump block1(v6, v7, v8)
  block3():
    v9: list_pair|dotted_pair = make Pair(v4, v5)
    return v9
|#
#| after
function9 f -> dotted_pair
  block0(v0: any, v1: 0..0, v2: 1..1):
    jump block1(v0, 0, 1)
  block1(v3: any, v4: 0..counted, v5: 1..|big_positive):
    if pair?(v3) block2 else block3
  block2():
    v6: any = load Pair.1(v3)
    v7: 1..counted = Add(v4, 1)
    v8: 2..|big_positive = Multiply(v5, 2)
    jump block1(v6, v7, v8)
  block3():
    v9: dotted_pair = make Pair(v4, v5)
    return v9
|#
