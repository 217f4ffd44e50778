#lang racket/base
(require (for-template racket/base "doubling.rkt"))
(provide doubled)
(define (doubled expression) #`(let ([value #,expression]) (double value)))
