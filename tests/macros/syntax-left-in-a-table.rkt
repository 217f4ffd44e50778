#lang racket
;; expect: unsafe top
;; witness: (require (submod "FILE" registry)) (begin-for-syntax (set-box! wanted? #t)) (require "FILE") ((latest) 'no-pair)
;; A name that compile-time code stores is within reach of whoever can read the store.
(module registry racket
  (provide latest (for-syntax register! wanted?))
  (define-for-syntax wanted? (box #f))
  (define-for-syntax stored #f)
  (define-for-syntax (register! name) (set! stored name))
  (define-syntax (latest stx) stored))
(require 'registry)
(define/contract (first-of items) (-> pair? any) (car items))
(define (relay items) (first-of items))
;; This run stores nothing, but that for a client who has set the flag does.
(begin-for-syntax (when (unbox wanted?) (register! #'relay)))
