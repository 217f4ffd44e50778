#lang racket/base
;; passes: tidy prune clean prune infer prune inline
;; The body takes the place of both calls.
(define (first-of x) (car x))
(define (f x y) (cons (first-of x) (first-of y)))
(display (f (read) (read)))
(display (f (read) (read)))
#| before
function9 first-of -> any
  block0(v0: any):
    check pair?(v0, v0)
    v1: any = load Pair.0(v0)
    return v1
function10 f -> list_pair|dotted_pair
  block0(v0: any, v1: any):
    v2: any = call function9(v0)
    v3: any = call function9(v1)
    v4: list_pair|dotted_pair = make Pair(v2, v3)
    return v4
|#
#| after
function9 first-of -> any
  block0(v0: any):
    check pair?(v0, v0)
    v1: any = load Pair.0(v0)
    return v1
function10 f -> list_pair|dotted_pair
  block0(v0: any, v1: any):
    check pair?(v0, v0)
    v2: any = load Pair.0(v0)
    check pair?(v1, v1)
    v3: any = load Pair.0(v1)
    v4: list_pair|dotted_pair = make Pair(v2, v3)
    return v4
|#
