#lang racket/base
;; passes: tidy prune clean prune infer prune inline-last
;; A small recursive function is inlined into itself once.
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
    if pair?(v0) block1 else block5
  block1():
    v1: any = load Pair.1(v0)
    if pair?(v1) block2 else block3
  block2():
    v2: any = load Pair.1(v1)
    v3: any = call function9(v2)
    v4: list_pair|dotted_pair = make Pair(0, v3)
    jump block4(v4)
  block3():
    jump block4(v1)
  block4(v5: any):
    v6: list_pair|dotted_pair = make Pair(0, v5)
    return v6
  block5():
    return v0
|#
