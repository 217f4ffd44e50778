#lang racket/base
;; passes: tidy
;; Blocks that only follow each other become one, and all are put in reverse postorder.
(define (f x) (cons (if x 1 0) x))
#| before
function9 f -> results
  block0(v0: any):
    if is[false](v0) block4 else block5
  block1(v1: results):
    check not is[values](v1, v1, 1)
    v2: any = make Pair(v1, v0)
    return v2
  block2():
    jump block1(1)
  block3():
    jump block1(0)
  block4():
    jump block3()
  block5():
    jump block2()
|#
#| after
function9 f -> results
  block0(v0: any):
    if is[false](v0) block1 else block2
  block1():
    jump block3(0)
  block2():
    jump block3(1)
  block3(v1: results):
    check not is[values](v1, v1, 1)
    v2: any = make Pair(v1, v0)
    return v2
|#
