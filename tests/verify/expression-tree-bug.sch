;; expect: fails calculator
;; The bug: `[(negate? t) (- (negate-operand t))]` in place of `[(negate? t) (- (value (negate-operand t)))]`.
(module calculator racket
  (struct plus (left right))
  (struct negate (operand))
  (define term/c
    (or/c exact-integer?
          (struct/c plus (recursive-contract term/c #:flat) (recursive-contract term/c #:flat))
          (struct/c negate (recursive-contract term/c #:flat))))
  (define (value t)
    (cond [(plus? t) (+ (value (plus-left t)) (value (plus-right t)))]
          [(negate? t) (- (negate-operand t))]
          [else t]))
  (define (mirror t)
    (cond [(plus? t) (plus (mirror (plus-right t)) (mirror (plus-left t)))]
          [(negate? t) (negate (mirror (negate-operand t)))]
          [else t]))
  (provide (struct-out plus) (struct-out negate)
           (contract-out [value (-> term/c exact-integer?)] [mirror (-> term/c term/c)])))
