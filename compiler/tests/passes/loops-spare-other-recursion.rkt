#lang racket/base
;; passes: tidy loops
;; A call that is not in tail position stays a call.
(define (f x) (if (pair? x) (cons 0 (f (cdr x))) x))
#| before
function9 f -> results
  block0(v0: any):
    if pair?(v0) block1 else block2
  block1():
    check pair?(v0, v0)
    v1: any = load Pair.1(v0)
    v2: results = call function9(v1)
    check not is[values](v2, v2, 1)
    v3: any = make Pair(0, v2)
    return v3
  block2():
    return v0
|#
#| after
unchanged
|#
