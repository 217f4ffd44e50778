#lang racket
;; expect: unsafe top
;; witness: (current-command-line-arguments (vector "a")) (vector-set! (current-command-line-arguments) 0 1) (width)
;; The parameter takes only strings, but the vector that it holds is mutable.
(define (width) (for/sum ([word (current-command-line-arguments)]) (string-length word)))
(provide width)
