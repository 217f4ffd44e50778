#lang racket/base
;; passes: tidy prune clean prune infer prune unbox
;; A result that is always a float is returned unboxed.
(define (f x) (if x 1.5 2.5))
(display (f (read)))
#| before
function9 f -> plus_float
  block0(v0: any):
    if is[false](v0) block1 else block2
  block1():
    return 2.5
  block2():
    return 1.5
|#
#| after
function9 f -> unboxed plus_float
  block0(v0: any):
    if is[false](v0) block1 else block2
  block1():
    return 2.5
  block2():
    return 1.5
|#
