#lang racket
;; expect: error later: undefined
;; Looking up a key hands it to the table's contract, which may call it.
(define/contract table (hash/c (λ (k) (displayln (k)) #t) any/c) (make-hash))
(define found (hash-has-key? table (λ () (vector-ref later 0))))
(define later (vector 7))
