#lang racket/base
;; passes: clean
;; Together the passes leave neither the pair nor the cell.
(define (f x) (let ([p (cons x 1)]) (set! p (cons (cdr p) (car p))) (cdr p)))
#| before
function9 f -> results
  block0(v0: any):
    v1: any = make Pair(v0, 1)
    v2: any = make Cell(VarId(2))(v1)
    v3: any = load Cell(VarId(2)).0(v2)
    check pair?(v3, v3)
    v4: any = load Pair.1(v3)
    v5: any = load Cell(VarId(2)).0(v2)
    check pair?(v5, v5)
    v6: any = load Pair.0(v5)
    v7: any = make Pair(v4, v6)
    store Cell(VarId(2)).0(v2, v7)
    v8: any = load Cell(VarId(2)).0(v2)
    check pair?(v8, v8)
    v9: any = load Pair.1(v8)
    return v9
|#
#| after
function9 f -> results
  block0(v0: any):
    return v0
|#
