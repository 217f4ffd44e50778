#lang racket
;; expect: unsafe m
;; witness: (require 'm) (send (make) run 5)
;; A client can call every public method of an object that it gets.
(module m racket
  (define (make) (new (class object% (super-new) (define/public (run items) (car items)))))
  (provide make))
