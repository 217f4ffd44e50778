#lang racket
;; expect: unsafe m
;; witness: (require 'm) (send (new (class (send (make) kind) (super-new) (define/override (items) 5))) run)
;; A hidden class gets out through `this%`.
(module m racket
  (define (make)
    (new (class object%
           (super-new)
           (define/public (items) '(1))
           (define/public (kind) this%)
           (define/public (run) (car (items))))))
  (provide make))
