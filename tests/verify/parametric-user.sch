;; expect: unsafe caller
;; A contract that the verifier cannot follow may blame either party.
(module caller racket
  (define (try pick) (pick 'item 0) (void))
  (provide (contract-out [try (-> (parametric->/c [a] (-> a positive? a)) any)])))
