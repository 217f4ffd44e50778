#lang racket
;; expect: unsafe m
;; witness: (require 'm) (run (class object% (super-new) (define/public (hook) 0) (hook)))
;; The client's superclass calls an override while the object is made.
(module m racket
  (define items '(1))
  (define (run parent)
    (new (class parent (super-new) (define/override (hook) (set! items '()))))
    (car items))
  (provide run))
