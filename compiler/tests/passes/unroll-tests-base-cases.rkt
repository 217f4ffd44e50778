#lang racket/base
;; passes: tidy prune clean prune infer prune unroll
;; The function is inlined into itself, and the calls that remain are made only for pairs.
(define (f tree) (if (pair? tree) (cons (f (car tree)) (f (cdr tree))) 0))
(display (f (read)))
#| before
function9 f -> 0..0|dotted_pair
  block0(v0: any):
    if pair?(v0) block1 else block2
  block1():
    v1: any = load Pair.0(v0)
    v2: 0..0|dotted_pair = call function9(v1)
    v3: any = load Pair.1(v0)
    v4: 0..0|dotted_pair = call function9(v3)
    v5: dotted_pair = make Pair(v2, v4)
    return v5
  block2():
    return 0
|#
#| after
function9 f -> 0..0|dotted_pair
  block0(v0: any):
    if pair?(v0) block1 else block92
  block1():
    v1: any = load Pair.0(v0)
    if pair?(v1) block2 else block45
  block2():
    v2: any = load Pair.0(v1)
    if pair?(v2) block3 else block22
  block3():
    v3: any = load Pair.0(v2)
    if pair?(v3) block4 else block11
  block4():
    v4: any = load Pair.0(v3)
    if pair?(v4) block5 else block6
  block5():
    v5: 0..0|dotted_pair = call function9(v4)
    jump block7(v5)
  block6():
    jump block7(0)
  block7(v6: 0..0|dotted_pair):
    v7: any = load Pair.1(v3)
    if pair?(v7) block8 else block9
  block8():
    v8: 0..0|dotted_pair = call function9(v7)
    jump block10(v8)
  block9():
    jump block10(0)
  block10(v9: 0..0|dotted_pair):
    v10: dotted_pair = make Pair(v6, v9)
    jump block12(v10)
  block11():
    jump block12(0)
  block12(v11: 0..0|dotted_pair):
    v12: any = load Pair.1(v2)
    if pair?(v12) block13 else block20
  block13():
    v13: any = load Pair.0(v12)
    if pair?(v13) block14 else block15
  block14():
    v14: 0..0|dotted_pair = call function9(v13)
    jump block16(v14)
  block15():
    jump block16(0)
  block16(v15: 0..0|dotted_pair):
    v16: any = load Pair.1(v12)
    if pair?(v16) block17 else block18
  block17():
    v17: 0..0|dotted_pair = call function9(v16)
    jump block19(v17)
  block18():
    jump block19(0)
  block19(v18: 0..0|dotted_pair):
    v19: dotted_pair = make Pair(v15, v18)
    jump block21(v19)
  block20():
    jump block21(0)
  block21(v20: 0..0|dotted_pair):
    v21: dotted_pair = make Pair(v11, v20)
    jump block23(v21)
  block22():
    jump block23(0)
  block23(v22: 0..0|dotted_pair):
    v23: any = load Pair.1(v1)
    if pair?(v23) block24 else block43
  block24():
    v24: any = load Pair.0(v23)
    if pair?(v24) block25 else block32
  block25():
    v25: any = load Pair.0(v24)
    if pair?(v25) block26 else block27
  block26():
    v26: 0..0|dotted_pair = call function9(v25)
    jump block28(v26)
  block27():
    jump block28(0)
  block28(v27: 0..0|dotted_pair):
    v28: any = load Pair.1(v24)
    if pair?(v28) block29 else block30
  block29():
    v29: 0..0|dotted_pair = call function9(v28)
    jump block31(v29)
  block30():
    jump block31(0)
  block31(v30: 0..0|dotted_pair):
    v31: dotted_pair = make Pair(v27, v30)
    jump block33(v31)
  block32():
    jump block33(0)
  block33(v32: 0..0|dotted_pair):
    v33: any = load Pair.1(v23)
    if pair?(v33) block34 else block41
  block34():
    v34: any = load Pair.0(v33)
    if pair?(v34) block35 else block36
  block35():
    v35: 0..0|dotted_pair = call function9(v34)
    jump block37(v35)
  block36():
    jump block37(0)
  block37(v36: 0..0|dotted_pair):
    v37: any = load Pair.1(v33)
    if pair?(v37) block38 else block39
  block38():
    v38: 0..0|dotted_pair = call function9(v37)
    jump block40(v38)
  block39():
    jump block40(0)
  block40(v39: 0..0|dotted_pair):
    v40: dotted_pair = make Pair(v36, v39)
    jump block42(v40)
  block41():
    jump block42(0)
  block42(v41: 0..0|dotted_pair):
    v42: dotted_pair = make Pair(v32, v41)
    jump block44(v42)
  block43():
    jump block44(0)
  block44(v43: 0..0|dotted_pair):
    v44: dotted_pair = make Pair(v22, v43)
    jump block46(v44)
  block45():
    jump block46(0)
  block46(v45: 0..0|dotted_pair):
    v46: any = load Pair.1(v0)
    if pair?(v46) block47 else block90
  block47():
    v47: any = load Pair.0(v46)
    if pair?(v47) block48 else block67
  block48():
    v48: any = load Pair.0(v47)
    if pair?(v48) block49 else block56
  block49():
    v49: any = load Pair.0(v48)
    if pair?(v49) block50 else block51
  block50():
    v50: 0..0|dotted_pair = call function9(v49)
    jump block52(v50)
  block51():
    jump block52(0)
  block52(v51: 0..0|dotted_pair):
    v52: any = load Pair.1(v48)
    if pair?(v52) block53 else block54
  block53():
    v53: 0..0|dotted_pair = call function9(v52)
    jump block55(v53)
  block54():
    jump block55(0)
  block55(v54: 0..0|dotted_pair):
    v55: dotted_pair = make Pair(v51, v54)
    jump block57(v55)
  block56():
    jump block57(0)
  block57(v56: 0..0|dotted_pair):
    v57: any = load Pair.1(v47)
    if pair?(v57) block58 else block65
  block58():
    v58: any = load Pair.0(v57)
    if pair?(v58) block59 else block60
  block59():
    v59: 0..0|dotted_pair = call function9(v58)
    jump block61(v59)
  block60():
    jump block61(0)
  block61(v60: 0..0|dotted_pair):
    v61: any = load Pair.1(v57)
    if pair?(v61) block62 else block63
  block62():
    v62: 0..0|dotted_pair = call function9(v61)
    jump block64(v62)
  block63():
    jump block64(0)
  block64(v63: 0..0|dotted_pair):
    v64: dotted_pair = make Pair(v60, v63)
    jump block66(v64)
  block65():
    jump block66(0)
  block66(v65: 0..0|dotted_pair):
    v66: dotted_pair = make Pair(v56, v65)
    jump block68(v66)
  block67():
    jump block68(0)
  block68(v67: 0..0|dotted_pair):
    v68: any = load Pair.1(v46)
    if pair?(v68) block69 else block88
  block69():
    v69: any = load Pair.0(v68)
    if pair?(v69) block70 else block77
  block70():
    v70: any = load Pair.0(v69)
    if pair?(v70) block71 else block72
  block71():
    v71: 0..0|dotted_pair = call function9(v70)
    jump block73(v71)
  block72():
    jump block73(0)
  block73(v72: 0..0|dotted_pair):
    v73: any = load Pair.1(v69)
    if pair?(v73) block74 else block75
  block74():
    v74: 0..0|dotted_pair = call function9(v73)
    jump block76(v74)
  block75():
    jump block76(0)
  block76(v75: 0..0|dotted_pair):
    v76: dotted_pair = make Pair(v72, v75)
    jump block78(v76)
  block77():
    jump block78(0)
  block78(v77: 0..0|dotted_pair):
    v78: any = load Pair.1(v68)
    if pair?(v78) block79 else block86
  block79():
    v79: any = load Pair.0(v78)
    if pair?(v79) block80 else block81
  block80():
    v80: 0..0|dotted_pair = call function9(v79)
    jump block82(v80)
  block81():
    jump block82(0)
  block82(v81: 0..0|dotted_pair):
    v82: any = load Pair.1(v78)
    if pair?(v82) block83 else block84
  block83():
    v83: 0..0|dotted_pair = call function9(v82)
    jump block85(v83)
  block84():
    jump block85(0)
  block85(v84: 0..0|dotted_pair):
    v85: dotted_pair = make Pair(v81, v84)
    jump block87(v85)
  block86():
    jump block87(0)
  block87(v86: 0..0|dotted_pair):
    v87: dotted_pair = make Pair(v77, v86)
    jump block89(v87)
  block88():
    jump block89(0)
  block89(v88: 0..0|dotted_pair):
    v89: dotted_pair = make Pair(v67, v88)
    jump block91(v89)
  block90():
    jump block91(0)
  block91(v90: 0..0|dotted_pair):
    v91: dotted_pair = make Pair(v45, v90)
    return v91
  block92():
    return 0
|#
