;; expect: proved
;; A variable may count the calls, but not keep their arguments.
(module m racket
  (define calls 0)
  (define last-seen #f)
  (define (same x)
    (define before last-seen)
    (set! last-seen (begin (set! calls (+ calls 1)) #f))
    (or before x))
  (provide (contract-out [same (parametric->/c (a) (-> a a))])))
