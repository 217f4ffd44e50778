#lang racket
;; Insertions into a search tree that must stay ordered.
;; expect: output
;; removed: all
;; args: 50
;;> 50

(module tree racket
  (struct node (key left right))
  (define (ordered? t low high)
    (or (not t)
        (and (node? t)
             (let ([k (node-key t)])
               (and (exact-integer? k) (or (not low) (< low k)) (or (not high) (< k high))
                    (ordered? (node-left t) low k) (ordered? (node-right t) k high))))))
  (define (bst? t) (ordered? t #f #f))
  (define (insert t x)
    (match t
      [#f (node x #f #f)]
      [(node k l r) (cond [(< x k) (node k (insert l x) r)]
                          [(> x k) (node k l (insert r x))]
                          [else t])]))
  (define (count t) (if t (+ 1 (count (node-left t)) (count (node-right t))) 0))
  (provide (contract-out [count (-> bst? natural?)]
                         [insert (-> bst? exact-integer? bst?)])))

(require 'tree "../programs/lib/input.rkt")

(define full
  (for/fold ([t #f] [seed 1] #:result t) ([_ (in-range (size 20000))])
    (values (insert t seed) (scramble seed))))

(printf "~a\n" (count full))
