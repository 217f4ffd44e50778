#lang racket/base
;; expect: refused literal is unbound in phase 0
;; A literal is compared by its binding, so it must have one.
(require syntax/parse/define (for-syntax racket/base))
(define-syntax-parser range-of #:literals (to) [(_ a to b) #'(list a b)])
(range-of 1 to 2)
