#lang racket
;; expect: proved
;; The keys of a search tree, from left to right, are sorted.
(module m racket
  (struct node (l k r))
  (define (bst? t lo hi)
    (or (not t)
        (and (node? t) (exact-integer? (node-k t)) (or (not lo) (< lo (node-k t)))
             (or (not hi) (< (node-k t) hi)) (bst? (node-l t) lo (node-k t)) (bst? (node-r t) (node-k t) hi))))
  (define (sorted? l) (or (null? l) (null? (cdr l)) (and (< (car l) (cadr l)) (sorted? (cdr l)))))
  (define (keys t) (if t (append (keys (node-l t)) (cons (node-k t) (keys (node-r t)))) '()))
  (provide (struct-out node) (contract-out [keys (-> (λ (t) (bst? t #f #f)) sorted?)])))
