#lang racket
;; expect: fails m
;; witness: (require 'm) (qsort '(1 2))
;; As quicksort.rkt, with `(< x (+ p 2))` for `(< x p)`.
(module m racket
  (define (sorted? l) (or (null? l) (null? (cdr l)) (and (<= (car l) (cadr l)) (sorted? (cdr l)))))
  (define (qsort l)
    (if (null? l)
        '()
        (let ([p (car l)])
          (append (qsort (filter (λ (x) (< x (+ p 2))) (cdr l)))
                  (cons p (qsort (filter (λ (x) (>= x p)) (cdr l))))))))
  (provide (contract-out [qsort (-> (listof exact-integer?) (and/c (listof exact-integer?) sorted?))])))
