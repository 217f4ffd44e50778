;; expect: fails till
;; racket: no
;; The bug: `(debit 0)` in place of `(debit 3)`.
(module ledger
  (provide [debit ((and/c int? positive?) . -> . (and/c int? negative?))]))
(module till
  (provide [charge (int? . -> . negative?)])
  (require ledger)
  (define (charge price) (if (positive? price) (debit price) (debit 0))))
