;; expect: fails ledger
;; The bug: `(- 1 amount)` in place of `(* -1 amount)`.
(module ledger racket
  (define (debit amount) (- 1 amount))
  (provide (contract-out [debit (-> (and/c real? positive?) (and/c real? negative?))])))
