#lang racket/base
;; passes: tidy simplify thread
;; Each arm knows what the second test will say.
(define (f x) (let ([found (if (pair? x) #t #f)]) (if found 1 2)))
#| before
function9 f -> results
  block0(v0: any):
    if pair?(v0) block1 else block2
  block1():
    jump block3(true)
  block2():
    jump block3(false)
  block3(v1: false|true):
    if is[false](v1) block4 else block5
  block4():
    return 2
  block5():
    return 1
|#
#| after
function9 f -> results
  block0(v0: any):
    if pair?(v0) block1 else block3
  block1():
    jump block2(true)
  block2(v1: false|true):
    assume not is[false](v1)
    return 1
  block3():
    jump block4(false)
  block4(v2: false|true):
    assume is[false](v2)
    return 2
|#
