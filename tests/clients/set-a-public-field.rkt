#lang racket
;; expect: unsafe m
;; witness: (require 'm) (let ([o (make)]) (set-field! items o 5) (send o run))
;; A client can write every public field.
(module m racket
  (define (make) (new (class object% (super-new) (field [items '(1)]) (define/public (run) (car items)))))
  (provide make))
