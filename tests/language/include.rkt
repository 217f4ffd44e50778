#lang racket
;; An included file shares the scope of the module, and includes others from its own folder.
;; expect: output
;;> 42
;;> 88

(define base 21)
(include "lib/included.rktl")
(twice (display (double 4)))
(newline)
