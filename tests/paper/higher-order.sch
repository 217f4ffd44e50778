;; expect: proved
;; Section 2.1: an unknown function is known by its contract.
(module lanes racket
  (define ((next-lane move) lane) (+ (move (- lane 1)) 1))
  (define even/c (and/c exact-integer? even?))
  (define odd/c (and/c exact-integer? odd?))
  (provide (contract-out [next-lane (-> (-> odd/c odd/c) (-> even/c even/c))])))
