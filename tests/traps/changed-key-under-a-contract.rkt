#lang racket
;; expect: output
;; Wrapping the values of an immutable table files its keys anew, with and without `-O`.
(define key (string #\a))
(define table (hash key add1))
(string-set! key 0 #\b)
(define/contract guarded (hash/c string? (-> integer? integer?)) table)
(displayln (hash-has-key? guarded "b"))
;;> #t
