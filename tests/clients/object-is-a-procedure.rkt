#lang racket
;; expect: unsafe m
;; witness: (require 'm) (run (new (class* object% ((interface* () ([prop:procedure void]))) (super-new))))
;; An interface can make the client's object a procedure too.
(module m racket
  (define (run value) (when (and (object? value) (procedure? value)) (car 5)))
  (provide run))
