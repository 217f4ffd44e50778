#lang racket
;; Insertions into an AVL tree that must stay ordered and balanced.
;; expect: output
;; removed: all
;; args: 50
;;> 50

(module tree racket
  (struct node (key height left right))
  (define (height t) (if t (node-height t) 0))
  (define (ordered? t low high)
    (match t
      [#f #t]
      [(node k _ l r) (and (exact-integer? k) (or (not low) (< low k)) (or (not high) (< k high))
                           (ordered? l low k) (ordered? r k high))]
      [_ #f]))
  (define (balanced? t)
    (match t
      [#f #t]
      [(node _ h l r) (and (exact-positive-integer? h) (balanced? l) (balanced? r)
                           (= h (+ 1 (max (height l) (height r))))
                           (<= (abs (- (height l) (height r))) 1))]))
  (define (avl? t) (and (ordered? t #f #f) (balanced? t)))
  (define (make k l r) (node k (+ 1 (max (height l) (height r))) l r))
  (define (rotate-right t) (match-define (node k _ (node j _ a b) c) t) (make j a (make k b c)))
  (define (rotate-left t) (match-define (node j _ a (node k _ b c)) t) (make k (make j a b) c))
  (define (tilt t) (- (height (node-left t)) (height (node-right t))))
  (define (balance k l r)
    (case (- (height l) (height r))
      [(2) (rotate-right (make k (if (< (tilt l) 0) (rotate-left l) l) r))]
      [(-2) (rotate-left (make k l (if (> (tilt r) 0) (rotate-right r) r)))]
      [else (make k l r)]))
  (define (insert t x)
    (match t
      [#f (make x #f #f)]
      [(node k _ l r) (cond [(< x k) (balance k (insert l x) r)]
                            [(> x k) (balance k l (insert r x))]
                            [else t])]))
  (define (count t) (if t (+ 1 (count (node-left t)) (count (node-right t))) 0))
  (provide (contract-out [insert (-> avl? exact-integer? avl?)]
                         [count (-> avl? natural?)])))

(require 'tree "../programs/lib/input.rkt")

(define full
  (for/fold ([t #f] [seed 1] #:result t) ([_ (in-range (size 20000))])
    (values (insert t seed) (scramble seed))))

(printf "~a\n" (count full))
