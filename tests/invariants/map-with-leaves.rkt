#lang racket
;; expect: proved
;; A map under a recursive contract, with infinite bounds, has what was put in.
(module m racket
  (struct leaf () #:transparent)
  (struct node (k v l r) #:transparent)
  (define tree/c (flat-rec-contract t leaf? (struct/c node exact-integer? any/c t t)))
  (define (within? t lo hi)
    (match t
      [(leaf) #t]
      [(node k _ l r) (and (< lo k hi) (within? l lo k) (within? r k hi))]))
  (define (bst? t) (within? t -inf.0 +inf.0))
  (define (has? t x)
    (match t
      [(leaf) #f]
      [(node k _ l r)
       (cond [(< x k) (has? l x)]
             [(> x k) (has? r x)]
             [else #t])]))
  (define (put t x v)
    (match t
      [(leaf) (node x v t t)]
      [(node k w l r)
       (cond [(< x k) (struct-copy node t [l (put l x v)])]
             [(> x k) (node k w l (put r x v))]
             [else (node k v l r)])]))
  (define (get t x)
    (match t
      [(node k v l r)
       (cond [(< x k) (get l x)]
             [(> x k) (get r x)]
             [else v])]))
  (provide (contract-out [put (->i ([t (and/c tree/c bst?)] [x exact-integer?] [v any/c])
                                   [r (x) (and/c tree/c bst? (λ (r) (has? r x)))])]
                         [get (->i ([t tree/c] [x exact-integer?]) #:pre (t x) (has? t x) any)])))
