#lang racket/base
;; passes: tidy prune clean prune infer prune pack
;; One vector holds only floats, and one only booleans. The third is printed.
(define (f n)
  (let ([floats (vector 0.5 1.5)] [flags (make-vector n #f)] [shown (make-vector n 0.5)])
    (vector-set! flags 0 #t)
    (display shown)
    (and (vector-ref flags 0) (vector-ref floats 0))))
(display (f 3))
#| before
function9 f -> plus_float|false
  block0():
    v1: mutable_vector = make Vector(0.5, 1.5)
    v2: mutable_vector = runtime make-vector(3, false)
    v3: mutable_vector = runtime make-vector(3, 0.5)
    SetElement(Vector)(v2, 0, true)
    v4: output_port = runtime current-output-port()
    v5: void = runtime display(v3, v4)
    v6: false|true = Element(Vector)(v2, 0)
    if is[false](v6) block1 else block2
  block1():
    return false
  block2():
    v7: plus_float = Element(Vector)(v1, 0)
    return v7
|#
#| after
function9 f -> plus_float|false
  block0():
    v1: mutable_vector = make Packed(Floats)(0.5, 1.5)
    v2: mutable_vector = MakePacked(Bytes)(3, false)
    v3: mutable_vector = runtime make-vector(3, 0.5)
    SetElement(Packed(Bytes))(v2, 0, true)
    v4: output_port = runtime current-output-port()
    v5: void = runtime display(v3, v4)
    v6: false|true = Element(Packed(Bytes))(v2, 0)
    if is[false](v6) block1 else block2
  block1():
    return false
  block2():
    v7: plus_float = Element(Packed(Floats))(v1, 0)
    return v7
|#
