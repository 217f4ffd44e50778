;; expect: unsafe m
;; flags: --closed
;; A callback is kept with the seals of the first call, and is given a value that the second hid.
(module m racket
  (define kept #f)
  (define (visit x look)
    (unless kept (set! kept look))
    (kept x)
    x)
  (provide (contract-out [visit (parametric->/c (a) (-> a (-> a void?) a))])))
(require 'm)
(visit 1 void)
(visit 2 void)
