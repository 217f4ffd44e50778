#lang racket
;; expect: error scvc does not support tracing a function with keywords
;; racket: no
(require racket/trace)
(define (greet #:name name) name)
(trace greet)
