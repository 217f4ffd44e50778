#lang racket
;; expect: unsafe m
;; As sized-list.rkt, with `(sized '() 1)` for `(sized '() 0)`.
(module m racket
  (struct sized (items n))
  (define (sorted? xs) (or (null? xs) (null? (cdr xs)) (and (<= (car xs) (cadr xs)) (sorted? (cdr xs)))))
  (define (ok? s)
    (and (sized? s)
         ((listof exact-integer?) (sized-items s))
         (sorted? (sized-items s))
         (eqv? (sized-n s) (length (sized-items s)))))
  (define (ins x xs)
    (cond [(null? xs) (list x)]
          [(<= x (car xs)) (cons x xs)]
          [else (cons (car xs) (ins x (cdr xs)))]))
  (define/contract (add s x) (-> ok? exact-integer? ok?) (sized (ins x (sized-items s)) (+ 1 (sized-n s))))
  (define (from xs) (foldl (λ (x s) (add s x)) (sized '() 1) xs))
  (provide (contract-out [from (-> (listof exact-integer?) ok?)])))
