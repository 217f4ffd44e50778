#lang racket/base
;; passes: tidy simplify dead unpack
;; `eq?` sees the identity of the pair, so it is passed whole.
(define (f x y) (let ([p (if x (cons 1 2) (cons 3 4))]) (eq? p y)))
#| before
function9 f -> results
  block0(v0: any, v1: any):
    if is[false](v0) block1 else block2
  block1():
    v2: dotted_pair = make Pair(3, 4)
    jump block3(v2)
  block2():
    v3: dotted_pair = make Pair(1, 2)
    jump block3(v3)
  block3(v4: dotted_pair):
    if Eq(v4, v1) block4 else block5
  block4():
    return true
  block5():
    return false
|#
#| after
unchanged
|#
