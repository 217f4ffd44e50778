#lang racket/base
(require (only-in racket/list [first head]))
(provide (all-defined-out) (rename-out [head front]))
(displayln "shapes runs once")
(struct circle (radius) #:transparent)
(define made 0)
(define (count!) (set! made (+ made 1)))
(define-syntax-rule (new-circle radius) (begin (count!) (circle radius)))
(module extra racket/base
  (provide extra)
  (define extra 'extra))
(module+ main
  (displayln "a required file's main does not run"))
