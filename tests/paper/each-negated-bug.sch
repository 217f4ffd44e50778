;; expect: fails ledger
;; The bug: `(cdr amounts)` in place of `(debits (cdr amounts))`.
(module ledger racket
  (define (debits amounts) (if (null? amounts) '() (cons (- (car amounts)) (cdr amounts))))
  (provide (contract-out [debits (-> (listof (>/c 0)) (listof (</c 0)))])))
