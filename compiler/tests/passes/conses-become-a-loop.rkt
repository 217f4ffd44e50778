#lang racket/base
;; passes: tidy prune clean prune infer prune conses
;; The first pair is made here, and the others in a loop that stores each after the last.
(define (f n) (if (eq? n 0) '() (cons n (f (car n)))))
(display (f (read)))
#| before
function9 f -> null|list_pair
  block0(v0: any):
    if Eq(v0, 0) block1 else block2
  block1():
    return null
  block2():
    check pair?(v0, v0)
    v1: any = load Pair.0(v0)
    v2: null|list_pair = call function9(v1)
    v3: list_pair = make Pair(v0, v2)
    return v3
|#
#| after
function9 f -> null|list_pair
  block0(v0: any):
    if Eq(v0, 0) block1 else block2
  block1():
    return null
  block2():
    check pair?(v0, v0)
    v1: any = load Pair.0(v0)
    v2: list_pair = make Pair(v0, null)
    tail call function11(v1, v2, v2)
function11 f -> null|list_pair
  block0(v0: any, v1: list_pair|dotted_pair, v2: list_pair|dotted_pair):
    jump block1(v0, v2)
  block1(v3: any, v4: list_pair|dotted_pair):
    if Eq(v3, 0) block2 else block3
  block2():
    store Pair.1(v4, null)
    return v1
  block3():
    check pair?(v3, v3)
    v5: any = load Pair.0(v3)
    v6: list_pair = make Pair(v3, null)
    store Pair.1(v4, v6)
    jump block1(v5, v6)
|#
