#lang racket
;; expect: error car: contract violation
;; How a name is written depends on `read-case-sensitive`, so a test of that may change its answer.
(define (plain? name) (= (string-length (format "~s" name)) 1))
(define (probe name)
  (when (plain? name)
    (read-case-sensitive #f)
    (unless (plain? name) (car name))))
(probe (string->symbol (string #\A)))
