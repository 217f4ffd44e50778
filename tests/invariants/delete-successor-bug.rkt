#lang racket
;; expect: unsafe m
;; As delete-successor.rkt, with `(node m l r)` for `(node m l (delete r m))`.
(module m racket
  (struct node (key left right))
  (define (ordered? t low high)
    (or (not t)
        (and (node? t)
             (let ([k (node-key t)])
               (and (exact-integer? k)
                    (or (not low) (< low k))
                    (or (not high) (< k high))
                    (ordered? (node-left t) low k)
                    (ordered? (node-right t) k high))))))
  (define (bst? t) (ordered? t #f #f))
  (define (least t) (if (node-left t) (least (node-left t)) (node-key t)))
  (define (delete t x)
    (match t
      [#f #f]
      [(node k l r)
       (cond [(< x k) (node k (delete l x) r)]
             [(> x k) (node k l (delete r x))]
             [(not l) r]
             [(not r) l]
             [else (let ([m (least r)]) (node m l r))])]))
  (provide (struct-out node) (contract-out [delete (-> bst? exact-integer? bst?)])))
