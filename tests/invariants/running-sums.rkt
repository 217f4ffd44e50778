#lang racket
;; expect: proved
;; A loop accumulates a sorted list in reverse.
(module m racket
  (define (up? l) (or (null? l) (null? (cdr l)) (and (<= (car l) (cadr l)) (up? (cdr l)))))
  (define (down? l) (or (null? l) (null? (cdr l)) (and (>= (car l) (cadr l)) (down? (cdr l)))))
  (define (flip l) (reverse l))
  (define (running l)
    (for/fold ([acc '(0)] #:result (reverse acc)) ([x l]) (cons (+ x (car acc)) acc)))
  (provide (contract-out [flip (-> (and/c (listof exact-integer?) up?) down?)]
                         [running (-> (listof natural?) up?)])))
