#lang racket
;; expect: proved
;; Taking the keys out of a heap sorts them.
(module m racket
  (struct h (k l r))
  (define (up? l) (or (null? l) (null? (cdr l)) (and (<= (car l) (cadr l)) (up? (cdr l)))))
  (define (heap? t)
    (or (not t)
        (and (h? t) (exact-integer? (h-k t)) (heap? (h-l t)) (heap? (h-r t))
             (or (not (h-l t)) (<= (h-k t) (h-k (h-l t)))) (or (not (h-r t)) (<= (h-k t) (h-k (h-r t)))))))
  (define (merge a b)
    (cond [(not a) b]
          [(not b) a]
          [(<= (h-k a) (h-k b)) (h (h-k a) (merge (h-r a) b) (h-l a))]
          [else (merge b a)]))
  (define (drain t) (if t (cons (h-k t) (drain (merge (h-l t) (h-r t)))) '()))
  (provide (struct-out h) (contract-out [merge (-> heap? heap? heap?)] [drain (-> heap? up?)])))
