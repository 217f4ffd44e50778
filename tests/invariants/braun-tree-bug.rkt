#lang racket
;; expect: fails m
;; witness: (require 'm) (at (push (push (push #f 0) 1) 2) 2)
;; As braun-tree.rkt, with `(quotient i 2)` for `(- (quotient i 2) 1)`.
(module m racket
  (struct node (item odd even))
  (define (size t) (if t (+ 1 (size (node-odd t)) (size (node-even t))) 0))
  (define (braun? t)
    (or (not t)
        (and (node? t) (braun? (node-odd t)) (braun? (node-even t))
             (<= 0 (- (size (node-odd t)) (size (node-even t))) 1))))
  (define (push t x)
    (if t
        (node x (push (node-even t) (node-item t)) (node-odd t))
        (node x #f #f)))
  (define (at t i)
    (cond [(zero? i) (node-item t)]
          [(odd? i) (at (node-odd t) (quotient i 2))]
          [else (at (node-even t) (quotient i 2))]))
  (provide (contract-out [push (->i ([t braun?] [x any/c])
                                    [longer (t) (and/c braun? (lambda (u) (= (size u) (+ (size t) 1))))])]
                         [at (->i ([t braun?] [i (t) (and/c natural? (</c (size t)))]) any)])))
