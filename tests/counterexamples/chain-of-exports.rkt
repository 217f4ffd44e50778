#lang racket
;; expect: fails m
;; Only the module can make a tree, and the fault needs one with eight different keys.
(module m racket
  (struct node (left key right))
  (define (size t) (if t (+ (size (node-left t)) 1 (size (node-right t))) 0))
  (define (ordered? t low high)
    (or (not t)
        (and (node? t) (< low (node-key t) high)
             (ordered? (node-left t) low (node-key t)) (ordered? (node-right t) (node-key t) high))))
  (define (tree? t) (ordered? t -inf.0 +inf.0))
  (define (add t x)
    (cond [(not t) (node #f x #f)]
          [(< x (node-key t)) (node (add (node-left t) x) (node-key t) (node-right t))]
          [(> x (node-key t)) (node (node-left t) (node-key t) (add (node-right t) x))]
          [else t]))
  (define (tally t) (substring "|||||||" 0 (size t)))
  (provide (contract-out [add (-> tree? exact-integer? any)] [tally (-> tree? string?)])))
