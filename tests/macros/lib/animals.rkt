#lang racket/base
(provide tuna swordfish blowfish ant)
(define-values (tuna swordfish blowfish ant) (values 1 2 3 4))
