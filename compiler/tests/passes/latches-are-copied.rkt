#lang racket/base
;; passes: tidy prune clean prune infer prune latches
;; Both paths through the loop end in a step of the counter.
(define (f n) (when (< n 10) (when (read) (newline)) (f (+ n 1))))
(f 0)
#| before
function11 f -> void
  block0():
    jump block1(0)
  block1(v1: 0..4294967296):
    if Less(v1, 10) block2 else block6
  block2():
    v2: input_port = runtime current-input-port()
    v3: any = runtime read(v2)
    if is[false](v3) block3 else block4
  block3():
    jump block5()
  block4():
    v4: output_port = runtime current-output-port()
    v5: void = runtime display('\n', v4)
    jump block5()
  block5():
    v6: 1..10 = Add(v1, 1)
    jump block1(v6)
  block6():
    return void
|#
#| after
function11 f -> void
  block0():
    jump block1(0)
  block1(v0: 0..4294967296):
    if Less(v0, 10) block2 else block5
  block2():
    v1: input_port = runtime current-input-port()
    v2: any = runtime read(v1)
    if is[false](v2) block3 else block4
  block3():
    v3: 1..10 = Add(v0, 1)
    jump block1(v3)
  block4():
    v4: output_port = runtime current-output-port()
    v5: void = runtime display('\n', v4)
    v6: 1..10 = Add(v0, 1)
    jump block1(v6)
  block5():
    return void
|#
