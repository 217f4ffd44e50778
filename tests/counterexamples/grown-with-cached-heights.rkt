#lang racket
;; expect: fails m
;; The fault needs a valid balanced tree of height four, whose heights and keys the client must get right.
(module m racket
  (struct leaf ())
  (struct node (height left key right))
  (define (height t) (if (leaf? t) 0 (node-height t)))
  (define (valid? t low high)
    (match t
      [(leaf) #t]
      [(node h l k r) (and (exact-integer? k) (< low k high) (valid? l low k) (valid? r k high)
                           (eqv? h (+ 1 (max (height l) (height r))))
                           (<= (abs (- (height l) (height r))) 1))]
      [_ #f]))
  (define (indent t) (vector-ref #("" " " "  " "   ") (height t)))
  (provide (struct-out leaf) (struct-out node)
           (contract-out [indent (-> (λ (t) (valid? t -100 100)) string?)])))
