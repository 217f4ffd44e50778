#lang racket/base
;; passes: tidy prune clean prune infer prune unroll
;; A small recursive function is inlined into itself twice over.
(define (f x) (if (pair? x) (cons 0 (f (cdr x))) x))
(display (f (read)))
#| before
function9 f -> any
  block0(v0: any):
    if pair?(v0) block1 else block2
  block1():
    v1: any = load Pair.1(v0)
    v2: any = call function9(v1)
    v3: list_pair|dotted_pair = make Pair(0, v2)
    return v3
  block2():
    return v0
|#
#| after
function9 f -> any
  block0(v0: any):
    if pair?(v0) block1 else block11
  block1():
    v1: any = load Pair.1(v0)
    if pair?(v1) block2 else block9
  block2():
    v2: any = load Pair.1(v1)
    if pair?(v2) block3 else block7
  block3():
    v3: any = load Pair.1(v2)
    if pair?(v3) block4 else block5
  block4():
    v4: any = load Pair.1(v3)
    v5: any = call function9(v4)
    v6: list_pair|dotted_pair = make Pair(0, v5)
    jump block6(v6)
  block5():
    jump block6(v3)
  block6(v7: any):
    v8: list_pair|dotted_pair = make Pair(0, v7)
    jump block8(v8)
  block7():
    jump block8(v2)
  block8(v9: any):
    v10: list_pair|dotted_pair = make Pair(0, v9)
    jump block10(v10)
  block9():
    jump block10(v1)
  block10(v11: any):
    v12: list_pair|dotted_pair = make Pair(0, v11)
    return v12
  block11():
    return v0
|#
