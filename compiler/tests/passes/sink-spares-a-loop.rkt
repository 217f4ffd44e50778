#lang racket/base
;; passes: tidy prune clean infer inline sink
;; In the loop, each iteration would make a pair of its own.
(define (f x) (let ([p (cons x x)]) (let loop ([x x]) (when (pair? x) (display p) (loop (cdr x))))))
(f (read))
(f (read))
#| before
function9 f -> void
  block0(v0: any):
    v1: list_pair|dotted_pair = make Pair(v0, v0)
    jump block1(v0)
  block1(v2: any):
    if pair?(v2) block2 else block3
  block2():
    v3: output_port = runtime current-output-port()
    v4: void = runtime display(v1, v3)
    v5: any = load Pair.1(v2)
    jump block1(v5)
  block3():
    return void
|#
#| after
unchanged
|#
