#lang racket/base
;; passes: tidy prune clean prune infer prune inline prune infer prune specialise
;; Each of the two closures gets its own copy.
(define (f change items) (if (pair? items) (change (f change (cdr items))) 0))
(display (f (λ (x) (box x)) (read)))
(display (f (λ (x) (vector x)) (read)))
#| before
function9 f -> 0..0|mutable_vector|mutable_box
  block0(v0: procedure, v1: any):
    if pair?(v1) block1 else block2
  block1():
    v2: any = load Pair.1(v1)
    v3: 0..0|mutable_vector|mutable_box = call function9(v0, v2)
    check Accepts(v0, 1, v0, 1)
    tail call closure(v0, v3)
  block2():
    return 0
|#
#| after
function9 f -> 0..0|mutable_vector|mutable_box
  block0(v0: procedure, v1: any):
    if pair?(v1) block1 else block2
  block1():
    v2: any = load Pair.1(v1)
    v3: 0..0|mutable_vector|mutable_box = call function9(v0, v2)
    check Accepts(v0, 1, v0, 1)
    tail call closure(v0, v3)
  block2():
    return 0
function15 f -> 0..0|mutable_vector|mutable_box
  block0(v0: procedure Closure(procedure0), v1: any):
    if pair?(v1) block1 else block2
  block1():
    v2: any = load Pair.1(v1)
    v3: 0..0|mutable_vector|mutable_box = call function15(v0, v2)
    check Accepts(v0, 1, v0, 1)
    tail call closure(v0, v3)
  block2():
    return 0
function16 f -> 0..0|mutable_vector|mutable_box
  block0(v0: procedure Closure(procedure1), v1: any):
    if pair?(v1) block1 else block2
  block1():
    v2: any = load Pair.1(v1)
    v3: 0..0|mutable_vector|mutable_box = call function16(v0, v2)
    check Accepts(v0, 1, v0, 1)
    tail call closure(v0, v3)
  block2():
    return 0
|#
