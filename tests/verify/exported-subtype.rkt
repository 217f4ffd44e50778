#lang racket
;; expect: unsafe top
;; witness: (match (make) [(child b) (set-box! b 'oops)]) (get)
;; With a subtype, a client can match the inherited fields.
(provide (struct-out child) make get)
(struct base (b))
(struct child base ())
(define b (box 1))
(define (make) (child b))
(define (get) (+ 1 (unbox b)))
