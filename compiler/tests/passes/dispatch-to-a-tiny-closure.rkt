#lang racket/base
;; passes: tidy prune clean prune infer prune inline-last infer dispatch
;; The only tiny procedure of two arguments is tested for.
(define (f choose) (display (choose 1 2)))
(f (car (reverse (list (λ (first second) second) (read)))))
#| before
function9 f -> void
  block0(v0: any):
    check is[procedure](v0, v0)
    check Accepts(v0, 2, v0, 2)
    v1: 2..2 = call closure(v0, 1, 2)
    v2: output_port = runtime current-output-port()
    v3: void = runtime display(2, v2)
    return void
|#
#| after
function9 f -> void
  block0(v0: any):
    check is[procedure](v0, v0)
    check Accepts(v0, 2, v0, 2)
    if Procedure(procedure0)(v0) block1 else block2
  block1():
    jump block3()
  block2():
    v1: 2..2 = call closure(v0, 1, 2)
    jump block3()
  block3():
    v2: output_port = runtime current-output-port()
    v3: void = runtime display(2, v2)
    return void
|#
