#lang racket
;; expect: unsafe m
;; As list-sums.rkt, with `(cons 5 (change (- n 4)))` for `(cons 5 (change (- n 5)))`.
(module m racket
  (define (sum xs) (if (null? xs) 0 (+ (car xs) (sum (cdr xs)))))
  (define (rev xs) (let loop ([xs xs] [acc '()]) (if (null? xs) acc (loop (cdr xs) (cons (car xs) acc)))))
  (define (biggest xs) (if (null? (cdr xs)) (car xs) (max (car xs) (biggest (cdr xs)))))
  (define (change n)
    (cond [(>= n 5) (cons 5 (change (- n 4)))]
          [(> n 0) (cons 1 (change (- n 1)))]
          [else '()]))
  (define (zip a b) (if (null? a) '() (cons (cons (car a) (car b)) (zip (cdr a) (cdr b)))))
  (define (same? a b) (if (null? a) (null? b) (and (pair? b) (same? (cdr a) (cdr b)))))
  (define ints (listof exact-integer?))
  (provide (contract-out [rev (->i ([xs ints]) [r (xs) (and/c ints (λ (r) (= (sum r) (sum xs))))])]
                         [biggest (->i ([xs (non-empty-listof exact-integer?)])
                                       [m (xs) (λ (m) (andmap (λ (x) (<= x m)) xs))])]
                         [change (->i ([n natural?]) [r (n) (λ (r) (= (sum r) n))])]
                         [zip (->i ([a list?] [b list?])
                                   #:pre (a b) (same? a b)
                                   [r (a) (λ (r) (same? r a))])])))
