#lang racket/base
;; passes: tidy spill
;; Here two values may be live at once. Those beyond go through a vector, unless they are used straight away.
(define (f a b c) (let* ([x (cons a a)] [y (cons b b)] [z (cons c c)]) (vector a b c x y z)))
#| before
function9 f -> results
  block0(v0: any, v1: any, v2: any):
    v3: any = make Pair(v0, v0)
    v4: any = make Pair(v1, v1)
    v5: any = make Pair(v2, v2)
    v6: any = make Vector(v0, v1, v2, v3, v4, v5)
    return v6
|#
#| after
function9 f -> results
  block0(v0: any, v1: any, v2: any):
    v7: mutable_vector = make Vector(0, 0, 0)
    SetElement(Vector)(v7, 0, v2)
    v3: any = make Pair(v0, v0)
    SetElement(Vector)(v7, 1, v3)
    v4: any = make Pair(v1, v1)
    SetElement(Vector)(v7, 2, v4)
    v8: any = Element(Vector)(v7, 0)
    v9: any = Element(Vector)(v7, 0)
    v5: any = make Pair(v8, v9)
    v10: any = Element(Vector)(v7, 0)
    v11: any = Element(Vector)(v7, 1)
    v12: any = Element(Vector)(v7, 2)
    v6: any = make Vector(v0, v1, v10, v11, v12, v5)
    return v6
|#
