(define (double n) (* 2 n))
(include "also-included.rktl")
