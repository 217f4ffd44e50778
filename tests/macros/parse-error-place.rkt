#lang racket/base
;; expect: refused parse-error-place.rkt:6:14
;; The error is reported at the term that is wrong.
(require syntax/parse/define)
(define-syntax-parse-rule (lets ([name:id value] ...) body) (let* ([name value] ...) body))
(lets ([a 1] [2 a]) a)
