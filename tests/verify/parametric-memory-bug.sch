;; expect: unsafe m
;; The bug: `1)) x)` in place of `1)) #f)`.
(module m racket
  (define calls 0)
  (define last-seen #f)
  (define (same x)
    (define before last-seen)
    (set! last-seen (begin (set! calls (+ calls 1)) x))
    (or before x))
  (provide (contract-out [same (parametric->/c (a) (-> a a))])))
