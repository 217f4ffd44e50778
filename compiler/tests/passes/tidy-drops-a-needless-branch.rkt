#lang racket/base
;; passes: tidy
;; Both arms do the same, so nothing is tested.
(define (f x y) (if (pair? x) y y))
#| before
function9 f -> results
  block0(v0: any, v1: any):
    if pair?(v0) block3 else block4
  block1():
    return v1
  block2():
    return v1
  block3():
    jump block1()
  block4():
    jump block2()
|#
#| after
function9 f -> results
  block0(v0: any, v1: any):
    return v1
|#
