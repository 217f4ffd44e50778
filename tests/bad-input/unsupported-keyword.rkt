#lang racket
;; expect: refused scvc does not support `curryr` with `#:key`
(curryr sort < #:key car)
