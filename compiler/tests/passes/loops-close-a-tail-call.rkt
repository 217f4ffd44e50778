#lang racket/base
;; passes: tidy loops
;; A tail call of the function itself becomes a jump.
(define (f x) (if (pair? x) (f (cdr x)) x))
#| before
function9 f -> results
  block0(v0: any):
    if pair?(v0) block1 else block2
  block1():
    check pair?(v0, v0)
    v1: any = load Pair.1(v0)
    tail call function9(v1)
  block2():
    return v0
|#
#| after
function9 f -> results
  block0(v0: any):
    jump block1(v0)
  block1(v1: any):
    if pair?(v1) block2 else block3
  block2():
    check pair?(v1, v1)
    v2: any = load Pair.1(v1)
    jump block1(v2)
  block3():
    return v1
|#
