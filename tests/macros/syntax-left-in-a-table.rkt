#lang racket
;; expect: unsafe top
;; witness: (require (submod "syntax-left-in-a-table.rkt" registry)) ((latest) 'no-pair)
;; A name that compile-time code stores is within reach of whoever can read the store.
(module registry racket
  (provide latest (for-syntax register!))
  (define-for-syntax stored #f)
  (define-for-syntax (register! name) (set! stored name))
  (define-syntax (latest stx) stored))
(require 'registry)
(define/contract (first-of items) (-> pair? any) (car items))
(define (relay items) (first-of items))
(begin-for-syntax (register! #'relay))
