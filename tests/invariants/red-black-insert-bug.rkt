#lang racket
;; expect: fails m
;; witness: (require 'm) (insert (insert (insert #f 0) 1) 2)
;; As red-black-insert.rkt, with `(node c l k (descend r))` for `(balance c l k (descend r))`.
(module m racket
  (struct node (colour left key right))
  (define (red? t) (and t (eq? (node-colour t) 'red)))
  (define (black-height t)
    (if t (+ (black-height (node-left t)) (if (red? t) 0 1)) 0))
  (define (coloured? t)
    (match t
      [#f #t]
      [(node c l k r) (and (memq c '(red black)) (exact-integer? k) (coloured? l) (coloured? r)
                           (= (black-height l) (black-height r))
                           (not (and (eq? c 'red) (or (red? l) (red? r)))))]
      [_ #f]))
  (define (red-black? t) (and (coloured? t) (not (red? t))))
  (define (balance colour left key right)
    (match* (colour left key right)
      [('black (node 'red (node 'red a x b) y c) z d) (node 'red (node 'black a x b) y (node 'black c z d))]
      [('black (node 'red a x (node 'red b y c)) z d) (node 'red (node 'black a x b) y (node 'black c z d))]
      [('black a x (node 'red (node 'red b y c) z d)) (node 'red (node 'black a x b) y (node 'black c z d))]
      [('black a x (node 'red b y (node 'red c z d))) (node 'red (node 'black a x b) y (node 'black c z d))]
      [(_ _ _ _) (node colour left key right)]))
  (define (insert t x)
    (define (descend t)
      (match t
        [#f (node 'red #f x #f)]
        [(node c l k r) (cond [(< x k) (balance c (descend l) k r)]
                              [(> x k) (node c l k (descend r))]
                              [else t])]))
    (match (descend t)
      [(node _ l k r) (node 'black l k r)]))
  (provide (contract-out [insert (-> red-black? exact-integer? red-black?)])))
