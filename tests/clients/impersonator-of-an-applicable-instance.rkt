#lang racket
;; expect: unsafe rules
;; witness: (require 'rules) (next (impersonate-procedure (new-rule) (λ () (λ (result) "one"))))
;; A client needs no accessor to impersonate an instance that is a procedure.
(module rules racket
  (struct rule () #:property prop:procedure (λ (self) 1))
  (define (new-rule) (rule))
  (define (next value) (if (rule? value) (add1 (value)) 0))
  (provide new-rule next))
