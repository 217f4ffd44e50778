#lang racket
;; expect: error boom
;; An exception under `struct/c` is still an exception.
(struct my exn:fail ([v #:mutable]))
(define/contract e (struct/c my string? any/c integer?) (my "boom" (current-continuation-marks) 1))
(raise e)
