#lang racket
;; expect: proved
;; What is selected is below all that is left.
(module m racket
  (define (sorted? l) (or (null? l) (null? (cdr l)) (and (<= (car l) (cadr l)) (sorted? (cdr l)))))
  (define (select x l)
    (if (null? l)
        (values x '())
        (let-values ([(m rest) (select (min x (car l)) (cdr l))]) (values m (cons (max x (car l)) rest)))))
  (define (ssort l)
    (if (null? l) '() (let-values ([(m rest) (select (car l) (cdr l))]) (cons m (ssort rest)))))
  (provide (contract-out [ssort (-> (listof exact-integer?) sorted?)])))
