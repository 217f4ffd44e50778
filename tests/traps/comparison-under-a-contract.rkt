#lang racket
;; expect: output
;; Whether duplicates are found by hashing does not depend on a contract on the comparison.
(define/contract same? (-> any/c any/c any) equal?)
(define buffer (make-string 1))
(define (key-of name)
  (string-copy! buffer 0 (symbol->string name))
  buffer)
(remove-duplicates '(a b c) same? #:key key-of)
;;> '(a)
