#lang racket/base
;; passes: tidy prune clean prune infer prune inline-last
;; An unknown call of the closure then makes no second call.
(define (f x) (cons x x))
(display ((car (reverse (list f))) 1))
#| before
function10 f -> dotted_pair
  block0(v0: procedure Closure(procedure0), v1: 1..1):
    tail call function9()
|#
#| after
function10 f -> dotted_pair
  block0(v0: procedure Closure(procedure0), v1: 1..1):
    v2: dotted_pair = make Pair(1, 1)
    return v2
|#
