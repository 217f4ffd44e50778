#lang racket/base
;; passes: tidy simplify
;; An immutable field is read once, and a field of a new pair not at all.
(define (f x) (cons (car x) (cdr (cons 0 (car x)))))
#| before
function9 f -> results
  block0(v0: any):
    check pair?(v0, v0)
    v1: any = load Pair.0(v0)
    check pair?(v0, v0)
    v2: any = load Pair.0(v0)
    v3: any = make Pair(0, v2)
    check pair?(v3, v3)
    v4: any = load Pair.1(v3)
    v5: any = make Pair(v1, v4)
    return v5
|#
#| after
function9 f -> results
  block0(v0: any):
    check pair?(v0, v0)
    v1: any = load Pair.0(v0)
    v2: list_pair|dotted_pair = make Pair(0, v1)
    v3: list_pair|dotted_pair = make Pair(v1, v1)
    return v3
|#
