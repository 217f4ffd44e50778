#lang racket
;; Insertions into a leftist heap that must stay ordered, with its ranks right.
;; expect: output
;; removed: all
;; args: 50
;;> 50

(module tree racket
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
        (heap (+ (rank b) 1) x a b)
        (heap (+ (rank a) 1) x b a)))
  (define (meld a b)
    (cond [(not a) b]
          [(not b) a]
          [(<= (heap-least a) (heap-least b)) (make (heap-least a) (heap-left a) (meld (heap-right a) b))]
          [else (make (heap-least b) (heap-left b) (meld a (heap-right b)))]))
  (define (insert h x) (meld (heap 1 x #f #f) h))
  (define (remove-least h) (meld (heap-left h) (heap-right h)))
  (define (count t) (if t (+ 1 (count (heap-left t)) (count (heap-right t))) 0))
  (provide (contract-out [count (-> leftist? natural?)]
                         [meld (-> leftist? leftist? leftist?)]
                         [insert (-> leftist? exact-integer? leftist?)]
                         [remove-least (-> (and/c leftist? heap?) leftist?)])))

(require 'tree "../programs/lib/input.rkt")

(define full
  (for/fold ([t #f] [seed 1] #:result t) ([_ (in-range (size 20000))])
    (values (insert t seed) (scramble seed))))

(printf "~a\n" (count full))
