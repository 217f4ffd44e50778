#lang racket
;; expect: proved
;; A result bounds all the elements of an argument.
(module m racket
  (define (largest l) (for/fold ([m (car l)]) ([x (cdr l)]) (max m x)))
  (define (count-of x l)
    (cond [(null? l) 0]
          [(= x (car l)) (+ 1 (count-of x (cdr l)))]
          [else (count-of x (cdr l))]))
  (define (delete-all x l)
    (cond [(null? l) '()]
          [(= x (car l)) (delete-all x (cdr l))]
          [else (cons (car l) (delete-all x (cdr l)))]))
  (provide (contract-out [largest
                          (->i ([l (non-empty-listof exact-integer?)])
                               [r (l) (λ (r) (andmap (λ (x) (<= x r)) l))])]
                         [delete-all
                          (->i ([x exact-integer?] [l (listof exact-integer?)])
                               [r (x) (λ (r) (zero? (count-of x r)))])])))
