#lang racket
;; expect: unsafe top
;; witness: (match (make) [(cell b) (set-box! b 'oops)]) (get)
;; With the name of a struct, a client can match every field.
(provide cell make get)
(struct cell (b))
(define b (box 1))
(define (make) (cell b))
(define (get) (+ 1 (unbox b)))
