;; expect: proved
;; Section 1: arithmetic facts flow from a domain to a range.
(module ledger racket
  (define (debit amount) (* -1 amount))
  (provide (contract-out [debit (-> (and/c real? positive?) (and/c real? negative?))])))
