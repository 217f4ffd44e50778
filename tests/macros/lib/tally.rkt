#lang racket/base
(require (for-syntax racket/base))
(provide next-number (for-syntax numbers-given))
(define-for-syntax count 0)
(define-for-syntax (numbers-given) count)
(define-syntax (next-number stx) (set! count (+ count 1)) #`#,count)
