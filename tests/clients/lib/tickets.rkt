#lang racket
(struct ticket (number))
(define (issue) (ticket 1))
(provide issue ticket? ticket-number)
(module+ forging (provide ticket))
