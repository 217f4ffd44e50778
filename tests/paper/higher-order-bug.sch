;; expect: fails lanes
;; The bug: `(- lane 2)` in place of `(- lane 1)`.
(module lanes racket
  (define ((next-lane move) lane) (+ (move (- lane 2)) 1))
  (define even/c (and/c exact-integer? even?))
  (define odd/c (and/c exact-integer? odd?))
  (provide (contract-out [next-lane (-> (-> odd/c odd/c) (-> even/c even/c))])))
