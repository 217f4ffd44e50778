#lang racket
;; expect: error car: contract violation
;; stdin: 5
;; racket: no
;; `not/c` only tests, so it is flat whatever it holds.
(define d (not/c (vectorof integer?)))
(when (procedure? d) (car (read)))
