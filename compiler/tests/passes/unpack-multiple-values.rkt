#lang racket/base
;; passes: tidy simplify dead unpack
;; The join point takes the fields instead of the record.
(define (f x) (let-values ([(a b) (if x (values 1 2) (values 3 4))]) (cons a b)))
#| before
function9 f -> results
  block0(v0: any):
    if is[false](v0) block1 else block2
  block1():
    v1: values Values(2) = make Values(2)(3, 4)
    jump block3(v1)
  block2():
    v2: values Values(2) = make Values(2)(1, 2)
    jump block3(v2)
  block3(v3: values Values(2)):
    v4: any = load Values(2).0(v3)
    v5: any = load Values(2).1(v3)
    v6: list_pair|dotted_pair = make Pair(v4, v5)
    return v6
|#
#| after
function9 f -> results
  block0(v0: any):
    if is[false](v0) block1 else block2
  block1():
    v1: values Values(2) = make Values(2)(3, 4)
    v2: any = load Values(2).0(v1)
    v3: any = load Values(2).1(v1)
    jump block3(v2, v3)
  block2():
    v4: values Values(2) = make Values(2)(1, 2)
    v5: any = load Values(2).0(v4)
    v6: any = load Values(2).1(v4)
    jump block3(v5, v6)
  block3(v7: any, v8: any):
    v9: values Values(2) = make Values(2)(v7, v8)
    v10: any = load Values(2).0(v9)
    v11: any = load Values(2).1(v9)
    v12: list_pair|dotted_pair = make Pair(v10, v11)
    return v12
|#
