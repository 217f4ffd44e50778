#lang racket
(define (ratio a b) (/ a b))
(provide (contract-out [ratio (-> exact-integer? exact-integer? real?)]))
