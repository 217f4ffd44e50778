;; expect: proved
;; Section 1: a recursion that is not in tail position converges.
(module ledger racket
  (define (debits amounts) (if (null? amounts) '() (cons (- (car amounts)) (debits (cdr amounts)))))
  (provide (contract-out [debits (-> (listof (>/c 0)) (listof (</c 0)))])))
