#lang racket/base
;; passes: tidy simplify
;; The test for a pair decides the check of `car`, and constants fold.
(define (f x) (if (pair? x) (car x) (+ 1 2)))
#| before
function9 f -> results
  block0(v0: any):
    if pair?(v0) block1 else block2
  block1():
    check pair?(v0, v0)
    v1: any = load Pair.0(v0)
    return v1
  block2():
    check number?(1, 1)
    check number?(2, 2)
    v2: any = Add(1, 2)
    return v2
|#
#| after
function9 f -> results
  block0(v0: any):
    if pair?(v0) block1 else block2
  block1():
    v1: any = load Pair.0(v0)
    return v1
  block2():
    v2: 3..3 = Add(1, 2)
    return 3
|#
