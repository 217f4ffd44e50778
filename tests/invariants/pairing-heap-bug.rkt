#lang racket
;; expect: unsafe m
;; As pairing-heap.rkt, with `(>= (heap-min a) (heap-min b))` for `(<= (heap-min a) (heap-min b))`.
(module m racket
  (struct heap (min kids))
  (define (ok? h)
    (and (heap? h)
         (exact-integer? (heap-min h))
         (list? (heap-kids h))
         (andmap (λ (k) (and (ok? k) (<= (heap-min h) (heap-min k)))) (heap-kids h))))
  (define pq/c (or/c #f ok?))
  (define (meld a b)
    (cond [(not a) b]
          [(not b) a]
          [(>= (heap-min a) (heap-min b)) (heap (heap-min a) (cons b (heap-kids a)))]
          [else (heap (heap-min b) (cons a (heap-kids b)))]))
  (define (pairs hs)
    (cond [(null? hs) #f]
          [(null? (cdr hs)) (car hs)]
          [else (meld (meld (car hs) (cadr hs)) (pairs (cddr hs)))]))
  (define (pop h) (pairs (heap-kids h)))
  (provide (struct-out heap) (contract-out [meld (-> pq/c pq/c pq/c)] [pop (-> ok? pq/c)])))
