#lang racket
;; expect: proved
;; A rotation needs to know of the children of a result.
(module m racket
  (struct node (l k p r))
  (define (prio<= t p) (or (not t) (<= (node-p t) p)))
  (define (treap? t)
    (let ok ([t t] [lo -inf.0] [hi +inf.0])
      (or (not t)
          (and (node? t) (exact-integer? (node-k t)) (exact-integer? (node-p t)) (< lo (node-k t) hi)
               (ok (node-l t) lo (node-k t)) (ok (node-r t) (node-k t) hi) (prio<= (node-l t) (node-p t))
               (prio<= (node-r t) (node-p t))))))
  (define (insert t k p)
    (match t
      [#f (node #f k p #f)]
      [(node l x q r)
       (cond [(< k x)
              (match-define (node a y s b) (insert l k p))
              (if (> s q) (node a y s (node b x q r)) (node (node a y s b) x q r))]
             [(> k x)
              (match-define (node a y s b) (insert r k p))
              (if (> s q) (node (node l x q a) y s b) (node l x q (node a y s b)))]
             [else t])]))
  (provide (contract-out [insert (-> treap? exact-integer? exact-integer? treap?)])))
