#lang racket
;; expect: error flat-contract?
;; A recursive contract that claims to be flat is held to it.
(define/contract (n x)
  (-> (listof (recursive-contract (-> integer? integer?) #:flat)) any)
  (+ 1 ((car x) 1)))
(n (list (λ (x) 'a)))
