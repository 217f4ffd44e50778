#lang racket
;; expect: unsafe nesting
;; witness: (require 'nesting) (with-continuation-mark 'depth "one" (deeper))
;; A client can use any key that is a symbol.
(module nesting racket
  (define (deeper) (+ 1 (continuation-mark-set-first #f 'depth 0)))
  (provide deeper))
