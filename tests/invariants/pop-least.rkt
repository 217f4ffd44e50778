#lang racket
;; expect: proved
;; A recursion gives the least key and the rest of the tree as a pair.
(module m racket
  (struct node (l k r))
  (define (bst? t lo hi)
    (or (not t)
        (and (node? t) (exact-integer? (node-k t)) (or (not lo) (< lo (node-k t)))
             (or (not hi) (< (node-k t) hi)) (bst? (node-l t) lo (node-k t)) (bst? (node-r t) (node-k t) hi))))
  (define (ok? t) (bst? t #f #f))
  (define (pop t)
    (match t
      [(node #f k r) (cons k r)]
      [(node l k r) (let ([p (pop l)]) (cons (car p) (node (cdr p) k r)))]))
  (define (drop-root t)
    (match t
      [#f #f]
      [(node l _ #f) l]
      [(node l _ r) (let ([p (pop r)]) (node l (car p) (cdr p)))]))
  (provide (struct-out node) (contract-out [drop-root (-> ok? ok?)])))
