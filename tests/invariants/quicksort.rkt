#lang racket
;; expect: proved
;; Appending two sorted lists needs the greatest key of the first.
(module m racket
  (define (sorted? l) (or (null? l) (null? (cdr l)) (and (<= (car l) (cadr l)) (sorted? (cdr l)))))
  (define (qsort l)
    (if (null? l)
        '()
        (let ([p (car l)])
          (append (qsort (filter (λ (x) (< x p)) (cdr l))) (cons p (qsort (filter (λ (x) (>= x p)) (cdr l))))))))
  (provide (contract-out [qsort (-> (listof exact-integer?) (and/c (listof exact-integer?) sorted?))])))
