#lang racket/base
;; passes: tidy simplify promote
;; The callee sees the box, so it has to exist.
(define (f g) (let ([b (box 0)]) (g b) (unbox b)))
#| before
function9 f -> results
  block0(v0: any):
    v1: mutable_box = make Box(0)
    check is[procedure](v0, v0)
    check Accepts(v0, 1, v0, 1)
    v2: results = call closure(v0, v1)
    v3: any = load Box.0(v1)
    return v3
|#
#| after
unchanged
|#
