#lang racket/base
(provide double)
(displayln "doubling runs once")
(define (double n) (* 2 n))
