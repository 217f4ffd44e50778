#lang racket
(define listeners '())
(define (listen! listener) (set! listeners (cons listener listeners)))
(define (announce! event) (for ([listener listeners]) (listener event)))
(provide listen! announce!)
