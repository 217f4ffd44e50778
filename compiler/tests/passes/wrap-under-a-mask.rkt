#lang racket/base
;; passes: tidy prune clean prune infer prune wrap
;; Only the low bits of the product and the sum are used.
(define (f x) (if (exact-integer? x) (modulo (+ (* x 6364136223846793005) 1) (expt 2 64)) 0))
(display (f (read)))
#| before
function10 f -> 0..|big_u64
  block0(v0: any):
    if exact-integer?(v0) block1 else block2
  block1():
    v1: fixnum|big_positive|big_negative = Multiply(v0, 6364136223846793005)
    v2: fixnum|big_positive|big_negative = Add(v1, 1)
    v3: 0..|big_u64 = Modulo(v2, 18446744073709551616)
    return v3
  block2():
    return 0
|#
#| after
function10 f -> 0..|big_u64
  block0(v0: any):
    if exact-integer?(v0) block1 else block2
  block1():
    v1: 0..|big_u64 = wrapping Multiply(v0, 6364136223846793005)
    v2: 0..|big_u64 = wrapping Add(v1, 1)
    v3: 0..|big_u64 = BitAnd(v2, 18446744073709551615)
    return v3
  block2():
    return 0
|#
