#lang racket/base
;; passes: tidy promote
;; An assigned variable needs no cell if only this function sees it.
(define (f x) (let ([n 0]) (when x (set! n 1)) n))
#| before
function9 f -> results
  block0(v0: any):
    v1: any = make Cell(VarId(2))(0)
    if is[false](v0) block1 else block2
  block1():
    jump block3(void)
  block2():
    store Cell(VarId(2)).0(v1, 1)
    jump block3(void)
  block3(v2: results):
    v3: any = load Cell(VarId(2)).0(v1)
    return v3
|#
#| after
function9 f -> results
  block0(v0: any):
    if is[false](v0) block1 else block2
  block1():
    return 0
  block2():
    return 1
|#
