#lang racket
;; expect: proved
;; The keys of a search tree are immutable strings.
(module m racket
  (struct node (l k r))
  (define (bst? t lo hi)
    (or (not t)
        (and (node? t) (string? (node-k t)) (immutable? (node-k t)) (or (not lo) (string<? lo (node-k t)))
             (or (not hi) (string<? (node-k t) hi)) (bst? (node-l t) lo (node-k t))
             (bst? (node-r t) (node-k t) hi))))
  (define (ok? t) (bst? t #f #f))
  (define (add t k)
    (match t
      [#f (node #f k #f)]
      [(node l x r) (cond [(string<? k x) (node (add l k) x r)] [(string<? x k) (node l x (add r k))] [else t])]))
  (provide (contract-out [add (-> ok? (and/c string? immutable?) ok?)])))
