;; expect: fails trees
;; The bug: `(cdr tree)` in place of `(parity (cdr tree))`.
(module trees racket
  (define (tree-of leaf/c)
    (define tree/c (or/c leaf/c (cons/c (recursive-contract tree/c #:flat) (recursive-contract tree/c #:flat))))
    tree/c)
  (define (parity tree)
    (if (pair? tree) (cons (parity (car tree)) (cdr tree)) (if (even? tree) 'even 'odd)))
  (provide (contract-out [parity (-> (tree-of exact-integer?) (tree-of symbol?))])))
