#lang racket
;; expect: fails m
;; witness: (require 'm) (add (add #f 'a) 'b)
;; As symbol-keys.rkt, with `(node (add r k) x l)` for `(node l x (add r k))`.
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
      [(node l x r) (cond [(symbol<? k x) (node (add l k) x r)] [(symbol<? x k) (node (add r k) x l)] [else t])]))
  (provide (contract-out [add (-> ok? symbol? ok?)])))
