#lang racket
;; expect: proved
;; The tree that is carried has no greater rank than the first of the heap.
(module m racket
  (struct tree (rank key kids))
  (define (tree-ok? t)
    (and (tree? t) (natural? (tree-rank t)) (exact-integer? (tree-key t))
         (kids-ok? (tree-kids t) (tree-rank t) (tree-key t))))
  (define (kids-ok? ks r k)
    (if (zero? r)
        (null? ks)
        (and (pair? ks) (tree-ok? (car ks)) (= (tree-rank (car ks)) (- r 1)) (<= k (tree-key (car ks)))
             (kids-ok? (cdr ks) (- r 1) k))))
  (define (heap? h)
    (or (null? h)
        (and (pair? h) (tree-ok? (car h)) (heap? (cdr h))
             (or (null? (cdr h)) (< (tree-rank (car h)) (tree-rank (cadr h)))))))
  (define (link a b)
    (if (<= (tree-key a) (tree-key b))
        (tree (+ 1 (tree-rank a)) (tree-key a) (cons b (tree-kids a)))
        (tree (+ 1 (tree-rank a)) (tree-key b) (cons a (tree-kids b)))))
  (define (ins t h)
    (cond [(null? h) (list t)]
          [(< (tree-rank t) (tree-rank (car h))) (cons t h)]
          [else (ins (link t (car h)) (cdr h))]))
  (define (insert x h) (ins (tree 0 x '()) h))
  (provide (contract-out [insert (-> exact-integer? heap? heap?)])))
