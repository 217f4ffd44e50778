#lang racket/base
;; passes: tidy sink
;; Only one arm needs the pair, so only that one makes it.
(define (f x y) (let ([p (cons y y)]) (if x p y)))
#| before
function9 f -> results
  block0(v0: any, v1: any):
    v2: any = make Pair(v1, v1)
    if is[false](v0) block1 else block2
  block1():
    return v1
  block2():
    return v2
|#
#| after
function9 f -> results
  block0(v0: any, v1: any):
    if is[false](v0) block1 else block2
  block1():
    return v1
  block2():
    v2: any = make Pair(v1, v1)
    return v2
|#
