#lang racket
;; expect: unsafe top
;; witness: (peek 5)
;; A client reaches whatever an exported macro names.
(provide peek)
(define (helper x) (car x))
(define-syntax-rule (peek e) (helper e))
