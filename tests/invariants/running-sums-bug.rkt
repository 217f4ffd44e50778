#lang racket
;; expect: fails m
;; witness: (require 'm) (running '(0))
;; As running-sums.rkt, with `(- (+ x (car acc)) 1)` for `(+ x (car acc))`.
(module m racket
  (define (up? l) (or (null? l) (null? (cdr l)) (and (<= (car l) (cadr l)) (up? (cdr l)))))
  (define (down? l) (or (null? l) (null? (cdr l)) (and (>= (car l) (cadr l)) (down? (cdr l)))))
  (define (flip l) (reverse l))
  (define (running l)
    (for/fold ([acc '(0)] #:result (reverse acc)) ([x l]) (cons (- (+ x (car acc)) 1) acc)))
  (provide (contract-out [flip (-> (and/c (listof exact-integer?) up?) down?)]
                         [running (-> (listof natural?) up?)])))
