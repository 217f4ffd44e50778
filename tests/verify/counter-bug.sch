;; expect: fails tickets
;; The bug: `(+ next 3)` in place of `(+ next 2)`.
(module tickets racket
  (define (make-dispenser)
    (define next 0)
    (λ () (set! next (+ next 3)) next))
  (provide (contract-out [make-dispenser (-> (-> (and/c exact-positive-integer? even?)))])))
