#lang racket
;; expect: proved
;; The keys of a search tree are symbols.
(module m racket
  (struct node (l k r))
  (define (bst? t lo hi)
    (or (not t)
        (and (node? t) (symbol? (node-k t)) (or (not lo) (symbol<? lo (node-k t)))
             (or (not hi) (symbol<? (node-k t) hi)) (bst? (node-l t) lo (node-k t))
             (bst? (node-r t) (node-k t) hi))))
  (define (ok? t) (bst? t #f #f))
  (define (add t k)
    (match t
      [#f (node #f k #f)]
      [(node l x r) (cond [(symbol<? k x) (node (add l k) x r)] [(symbol<? x k) (node l x (add r k))] [else t])]))
  (provide (contract-out [add (-> ok? symbol? ok?)])))
