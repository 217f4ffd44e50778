#lang racket
;; expect: unsafe m
;; As module-state.rkt, with `(set! buffer #f) (display "closing") (set! state 'closed)` for `(set! state 'closed) (set! buffer #f)`.
(module m racket
  (define state 'closed)
  (define buffer #f)
  (define (open!) (set! buffer '()) (set! state 'open))
  (define (close!) (set! buffer #f) (display "closing") (set! state 'closed))
  (define (size) (if (eq? state 'open) (length buffer) 0))
  (provide (contract-out [open! (-> any)] [close! (-> any)] [size (-> natural?)])))
