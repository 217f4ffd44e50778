#lang racket/base
;; passes: tidy prune clean prune infer prune peel
;; The pair is checked and read in the first iteration only.
(define (f x p) (if (eq? x (car p)) x (f (cdr x) p)))
(display (f (read) (read)))
#| before
function9 f -> any
  block0(v0: any, v1: any):
    jump block1(v0)
  block1(v2: any):
    check pair?(v1, v1)
    v3: any = load Pair.0(v1)
    if Eqv(v2, v3) block2 else block3
  block2():
    return v2
  block3():
    check pair?(v2, v2)
    v4: any = load Pair.1(v2)
    jump block1(v4)
|#
#| after
function9 f -> any
  block0(v0: any, v1: any):
    check pair?(v1, v1)
    v2: any = load Pair.0(v1)
    if Eqv(v0, v2) block1 else block2
  block1():
    return v0
  block2():
    check pair?(v0, v0)
    v3: any = load Pair.1(v0)
    jump block3(v3)
  block3(v4: any):
    if Eqv(v4, v2) block4 else block5
  block4():
    return v4
  block5():
    check pair?(v4, v4)
    v5: any = load Pair.1(v4)
    jump block3(v5)
|#
