#lang racket
;; expect: error scvc does not support re-entering a continuation
;; racket: no
(define saved #f)
(define (remember! value) (set! saved value))
(call/cc remember!)
(with-handlers ([void void]) (saved 1))
