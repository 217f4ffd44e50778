#lang racket/base
;; passes: tidy prune clean prune infer prune wrap
;; The product is returned whole too, and a remainder of a negative number is no mask.
(define (f x)
  (and (exact-integer? x)
       (let ([square (* x x)]) (vector square (bitwise-and square 255) (remainder (* x 3) 256)))))
(display (f (read)))
#| before
function9 f -> false|mutable_vector
  block0(v0: any):
    if exact-integer?(v0) block1 else block2
  block1():
    v1: 0..|big_positive = Multiply(v0, v0)
    v2: 0..255 = BitAnd(v1, 255)
    v3: fixnum|big_positive|big_negative = Multiply(v0, 3)
    v4: -255..255 = Remainder(v3, 256)
    v5: mutable_vector = make Vector(v1, v2, v4)
    return v5
  block2():
    return false
|#
#| after
unchanged
|#
