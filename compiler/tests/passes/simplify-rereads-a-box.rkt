#lang racket/base
;; passes: tidy simplify
;; The call may write the box, so it is read again.
(define (f b g) (let ([old (unbox b)]) (g) (cons old (unbox b))))
#| before
function9 f -> results
  block0(v0: any, v1: any):
    check box?(v0, v0)
    v2: any = load Box.0(v0)
    check is[procedure](v1, v1)
    check Accepts(v1, 0, v1, 0)
    v3: results = call closure(v1)
    check box?(v0, v0)
    v4: any = load Box.0(v0)
    v5: any = make Pair(v2, v4)
    return v5
|#
#| after
function9 f -> results
  block0(v0: any, v1: any):
    check box?(v0, v0)
    v2: any = load Box.0(v0)
    check is[procedure](v1, v1)
    check Accepts(v1, 0, v1, 0)
    v3: results = call closure(v1)
    v4: any = load Box.0(v0)
    v5: list_pair|dotted_pair = make Pair(v2, v4)
    return v5
|#
