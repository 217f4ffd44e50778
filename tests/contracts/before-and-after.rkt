#lang racket
;; expect: output
;; The contract of a result named `_` is computed before the call.
(define z 0)
(define/contract (bump! x)
  (->i ([x integer?]) [_ (x) (let ([old z]) (λ (r) (= z (+ old x))))])
  (set! z (+ z x)))
(bump! 1)
(displayln 'ok)
;;> ok
