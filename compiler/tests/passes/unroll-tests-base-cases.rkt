#lang racket/base
;; passes: tidy prune clean prune infer prune unroll
;; The function is inlined into itself, and the calls that remain are made only for pairs.
(define (f tree)
  (if (pair? tree) (list tree tree tree tree (f (car tree)) (f (cdr tree))) 0))
(display (f (read)))
#| before
function9 f -> 0..0|list_pair
  block0(v0: any):
    if pair?(v0) block1 else block2
  block1():
    v1: any = load Pair.0(v0)
    v2: 0..0|list_pair = call function9(v1)
    v3: any = load Pair.1(v0)
    v4: 0..0|list_pair = call function9(v3)
    v5: list_pair = make Pair(v4, null)
    v6: list_pair = make Pair(v2, v5)
    v7: list_pair = make Pair(v0, v6)
    v8: list_pair = make Pair(v0, v7)
    v9: list_pair = make Pair(v0, v8)
    v10: list_pair = make Pair(v0, v9)
    return v10
  block2():
    return 0
|#
#| after
function9 f -> 0..0|list_pair
  block0(v0: any):
    if pair?(v0) block1 else block20
  block1():
    v1: any = load Pair.0(v0)
    if pair?(v1) block2 else block9
  block2():
    v2: any = load Pair.0(v1)
    if pair?(v2) block3 else block4
  block3():
    v3: 0..0|list_pair = call function9(v2)
    jump block5(v3)
  block4():
    jump block5(0)
  block5(v4: 0..0|list_pair):
    v5: any = load Pair.1(v1)
    if pair?(v5) block6 else block7
  block6():
    v6: 0..0|list_pair = call function9(v5)
    jump block8(v6)
  block7():
    jump block8(0)
  block8(v7: 0..0|list_pair):
    v8: list_pair = make Pair(v7, null)
    v9: list_pair = make Pair(v4, v8)
    v10: list_pair = make Pair(v1, v9)
    v11: list_pair = make Pair(v1, v10)
    v12: list_pair = make Pair(v1, v11)
    v13: list_pair = make Pair(v1, v12)
    jump block10(v13)
  block9():
    jump block10(0)
  block10(v14: 0..0|list_pair):
    v15: any = load Pair.1(v0)
    if pair?(v15) block11 else block18
  block11():
    v16: any = load Pair.0(v15)
    if pair?(v16) block12 else block13
  block12():
    v17: 0..0|list_pair = call function9(v16)
    jump block14(v17)
  block13():
    jump block14(0)
  block14(v18: 0..0|list_pair):
    v19: any = load Pair.1(v15)
    if pair?(v19) block15 else block16
  block15():
    v20: 0..0|list_pair = call function9(v19)
    jump block17(v20)
  block16():
    jump block17(0)
  block17(v21: 0..0|list_pair):
    v22: list_pair = make Pair(v21, null)
    v23: list_pair = make Pair(v18, v22)
    v24: list_pair = make Pair(v15, v23)
    v25: list_pair = make Pair(v15, v24)
    v26: list_pair = make Pair(v15, v25)
    v27: list_pair = make Pair(v15, v26)
    jump block19(v27)
  block18():
    jump block19(0)
  block19(v28: 0..0|list_pair):
    v29: list_pair = make Pair(v28, null)
    v30: list_pair = make Pair(v14, v29)
    v31: list_pair = make Pair(v0, v30)
    v32: list_pair = make Pair(v0, v31)
    v33: list_pair = make Pair(v0, v32)
    v34: list_pair = make Pair(v0, v33)
    return v34
  block20():
    return 0
|#
