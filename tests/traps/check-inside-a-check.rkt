#lang racket
;; expect: error vector-map: contract violation
;; stdin: (1)
;; racket: no
;; The lengths agree whenever both are vectors, but that they are vectors must still be checked.
(define v (read))
(vector-map cons #(1) (if (pair? v) v #(2)))
