#lang racket/base
;; passes: tidy prune clean prune infer prune unbox
;; A result that may be a fixnum stays a tagged word.
(define (f x) (if x 1.5 2))
(display (f (read)))
#| before
function9 f -> 2..2|plus_float 1.5
  block0(v0: any):
    if is[false](v0) block1 else block2
  block1():
    return 2
  block2():
    return 1.5
|#
#| after
unchanged
|#
