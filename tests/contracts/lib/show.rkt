#lang racket
(provide show)

;; Prints each expression's values, or the message of the contract that it breaks.
(define-syntax-rule (show expression ...)
  (begin (report (lambda () expression)) ...))

(define (report compute)
  (with-handlers ([exn:fail:contract? (lambda (raised) (displayln (exn-message raised)))])
    (call-with-values compute (lambda results (for-each println results)))))
