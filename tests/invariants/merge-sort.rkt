#lang racket
;; expect: proved
;; Merge sort gives a sorted list of the same length.
(module m racket
  (define (sorted? xs)
    (match xs
      [(list* a b _) (and (<= a b) (sorted? (cdr xs)))]
      [_ #t]))
  (define (deal xs)
    (match xs
      [(list* a b more) (let-values ([(as bs) (deal more)]) (values (cons a as) (cons b bs)))]
      [_ (values xs '())]))
  (define (merge xs ys)
    (cond [(null? xs) ys]
          [(null? ys) xs]
          [(<= (car xs) (car ys)) (cons (car xs) (merge (cdr xs) ys))]
          [else (cons (car ys) (merge xs (cdr ys)))]))
  (define (merge-sort xs)
    (if (or (null? xs) (null? (cdr xs)))
        xs
        (let-values ([(as bs) (deal xs)])
          (merge (merge-sort as) (merge-sort bs)))))
  (provide (contract-out [merge-sort (->i ([xs (listof exact-integer?)])
                                          [ys (xs) (and/c (listof exact-integer?) sorted?
                                                          (lambda (ys) (= (length ys) (length xs))))])])))
