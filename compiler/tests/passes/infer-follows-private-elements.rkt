#lang racket/base
;; passes: tidy prune clean prune infer
;; Nothing else can write to the first vector, so its elements are known.
(define (f index)
  (let ([private (vector 1 5)] [shared (vector 1 5)])
    (display shared)
    (cons (vector-ref private index) (vector-ref shared index))))
(display (f (random 2)))
#| before
function16 f -> results
  block0(v0: any):
    v1: mutable_vector = make Vector(1, 5)
    v2: mutable_vector = make Vector(1, 5)
    v3: output_port = runtime current-output-port()
    v4: void = runtime display(v2, v3)
    check Index(v0, 2, v1, v0)
    v5: any = Element(Vector)(v1, v0)
    v6: any = Element(Vector)(v2, v0)
    v7: list_pair|dotted_pair = make Pair(v5, v6)
    return v7
|#
#| after
function16 f -> list_pair|dotted_pair
  block0(v0: any):
    v1: mutable_vector = make Vector(1, 5)
    v2: mutable_vector = make Vector(1, 5)
    v3: output_port = runtime current-output-port()
    v4: void = runtime display(v2, v3)
    check Index(v0, 2, v1, v0)
    v5: 1..5 = Element(Vector)(v1, v0)
    v6: any = Element(Vector)(v2, v0)
    v7: list_pair|dotted_pair = make Pair(v5, v6)
    return v7
|#
