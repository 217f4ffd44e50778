#lang racket
;; expect: proved
;; Two module-level variables go together.
(module m racket
  (define state 'closed)
  (define buffer #f)
  (define (open!) (set! buffer '()) (set! state 'open))
  (define (close!) (set! state 'closed) (set! buffer #f))
  (define (size) (if (eq? state 'open) (length buffer) 0))
  (provide (contract-out [open! (-> any)] [close! (-> any)] [size (-> natural?)])))
