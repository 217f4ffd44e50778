#lang racket
;; expect: proved
;; Keys may be floats and fractions, but not NaN.
(module m racket
  (define (sorted? xs)
    (or (empty? xs) (empty? (rest xs)) (and (<= (first xs) (second xs)) (sorted? (rest xs)))))
  (define sorted/c (and/c (listof rational?) sorted?))
  (define (insert x xs)
    (cond [(empty? xs) (list x)]
          [(< x (first xs)) (cons x xs)]
          [else (cons (first xs) (insert x (rest xs)))]))
  (define (isort xs) (foldr insert '() xs))
  (define (isort2 xs) (for/fold ([acc '()]) ([x xs]) (insert x acc)))
  (define (drop-all x xs)
    (cond [(null? xs) '()]
          [(= x (car xs)) (drop-all x (cdr xs))]
          [else (cons (car xs) (drop-all x (cdr xs)))]))
  (define (evens xs) (filter positive? xs))
  (provide (contract-out [isort (-> (listof rational?) sorted/c)]
                         [isort2 (-> (listof rational?) sorted/c)]
                         [drop-all (-> rational? sorted/c sorted/c)])))
