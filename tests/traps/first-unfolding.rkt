#lang racket
;; expect: output
;; The first use of a recursive contract fixes its meaning, so that use must stay.
(define c integer?)
(define rc (recursive-contract c #:flat))
(define/contract a rc 1)
(set! c positive?)
(define/contract b rc -1)
(displayln b)
;;> -1
