;; expect: fails parity
;; The bug: `(+ n 2)` in place of `(+ n 1)`.
(module parity racket
  (define ((shift f) n) (- (f (+ n 2)) 1))
  (define even/c (and/c exact-integer? even?))
  (define odd/c (and/c exact-integer? odd?))
  (provide (contract-out [shift (-> (-> even/c even/c) (-> odd/c odd/c))])))
