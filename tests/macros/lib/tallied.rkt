#lang racket/base
(require "tally.rkt")
(provide theirs)
(define theirs (list (next-number) (next-number)))
