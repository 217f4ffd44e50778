#lang racket
;; expect: fails m
;; witness: (require 'm) (insert (insert (insert (insert (insert #f 1) 2) 3) 0) 4)
;; As leftist-heap.rkt, with `(heap (+ (rank a) 1) x a b)` for `(heap (+ (rank b) 1) x a b)`.
(module m racket
  (struct heap (rank least left right))
  (define (rank h) (if h (heap-rank h) 0))
  (define (above? x h) (or (not h) (<= x (heap-least h))))
  (define (leftist? h)
    (match h
      [#f #t]
      [(heap n x l r) (and (exact-integer? x) (exact-positive-integer? n) (leftist? l) (leftist? r)
                           (above? x l) (above? x r)
                           (>= (rank l) (rank r)) (= n (+ (rank r) 1)))]
      [_ #f]))
  (define (make x a b)
    (if (>= (rank a) (rank b))
        (heap (+ (rank a) 1) x a b)
        (heap (+ (rank a) 1) x b a)))
  (define (meld a b)
    (cond [(not a) b]
          [(not b) a]
          [(<= (heap-least a) (heap-least b)) (make (heap-least a) (heap-left a) (meld (heap-right a) b))]
          [else (make (heap-least b) (heap-left b) (meld a (heap-right b)))]))
  (define (insert h x) (meld (heap 1 x #f #f) h))
  (define (remove-least h) (meld (heap-left h) (heap-right h)))
  (provide (contract-out [meld (-> leftist? leftist? leftist?)]
                         [insert (-> leftist? exact-integer? leftist?)]
                         [remove-least (-> (and/c leftist? heap?) leftist?)])))
