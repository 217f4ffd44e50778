#lang racket
;; expect: output
;; stdin: #hasheq()
;; A table that was read may compare by identity, and so tell a function from the same one under a contract.
(define (next n) (+ n 1))
(define wrapped (contract (-> exact-integer? exact-integer?) next 'maker 'user))
(wrapped 1)
(hash-ref (hash-set (read) next 'same) wrapped 'different)
;;> 2
;;> 'different
