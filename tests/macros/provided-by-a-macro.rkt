#lang racket
;; expect: unsafe top
;; witness: (require (submod "provided-by-a-macro.rkt" test)) (relay 'no-pair)
;; A submodule's `provide` may come from a macro.
(define/contract (first-of items) (-> pair? any) (car items))
(define (relay items) (first-of items))
(define-syntax-rule (share name) (provide name))
(module+ test (share relay))
