#lang racket
;; expect: error check-at-the-use.rkt:9:2
;; A check in a macro's template is reported where the macro is used.
(define-syntax-rule (head items) (car items))
(define-syntax-rule (head-of-head items) (head (head items)))
(head '(1))
(list
  (head-of-head '((1)))
  (head-of-head '(1)))
;;> 1
