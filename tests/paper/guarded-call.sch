;; expect: proved
;; racket: no
;; Section 1: a test in the caller meets the domain of a function in another module.
(module ledger
  (provide [debit ((and/c int? positive?) . -> . (and/c int? negative?))]))
(module till
  (provide [charge (int? . -> . negative?)])
  (require ledger)
  (define (charge price) (if (positive? price) (debit price) (debit 3))))
