#lang racket
;; expect: refused does not support `eval`
;; A limit of scvc is no syntax error, so a test cannot take it for one.
(require syntax/macro-testing)
(convert-compile-time-error (eval 1))
