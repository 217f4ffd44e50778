;; expect: proved
;; Section 1: a function computes a recursive contract.
(module trees racket
  (define (tree-of leaf/c)
    (define tree/c (or/c leaf/c (cons/c (recursive-contract tree/c #:flat) (recursive-contract tree/c #:flat))))
    tree/c)
  (define (parity tree)
    (if (pair? tree) (cons (parity (car tree)) (parity (cdr tree))) (if (even? tree) 'even 'odd)))
  (provide (contract-out [parity (-> (tree-of exact-integer?) (tree-of symbol?))])))
