#lang racket
;; What the benchmarks share: their size, and numbers that look random and are the same everywhere.

(provide (contract-out [size (-> natural? natural?)] [scramble (-> natural? natural?)]))

;; The number on the command line, or else the given one. No compiler can know which.
(define (size usual)
  (let* ([arguments (current-command-line-arguments)]
         [given (and (= (vector-length arguments) 1) (string->number (vector-ref arguments 0)))])
    (if (exact-nonnegative-integer? given) given usual)))

;; The next number of the Park-Miller generator.
(define (scramble seed)
  (modulo (* seed 48271) 2147483647))
