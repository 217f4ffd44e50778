#lang racket
;; expect: proved
;; Removing a key keeps every key on the left below a node's, and every key on the right above.
(module m racket
  (struct node (left key right))
  (define (every-key? ok? t)
    (or (not t)
        (and (ok? (node-key t)) (every-key? ok? (node-left t)) (every-key? ok? (node-right t)))))
  (define (bst? t)
    (match t
      [#f #t]
      [(node l k r) (and (exact-integer? k) (bst? l) (bst? r)
                         (every-key? (lambda (x) (< x k)) l)
                         (every-key? (lambda (x) (> x k)) r))]
      [_ #f]))
  (define (least t) (if (node-left t) (least (node-left t)) (node-key t)))
  (define (without-least t)
    (match-define (node l k r) t)
    (if l (node (without-least l) k r) r))
  (define (without t x)
    (match t
      [#f #f]
      [(node l k r) (cond [(< x k) (node (without l x) k r)]
                          [(> x k) (node l k (without r x))]
                          [(not r) l]
                          [else (node l (least r) (without-least r))])]))
  (provide (struct-out node)
           (contract-out [without (-> bst? exact-integer? bst?)])))
