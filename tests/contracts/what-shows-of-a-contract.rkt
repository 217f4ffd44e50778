#lang racket
;; expect: error flat-contract: arity mismatch
;; racket: no
;; What Racket leaves open about a contract is the same on the evaluator as in every build.
(define table (make-hash '((a . 1))))
(define/contract guarded (hash/c symbol? integer?) table)
(list (eq? table guarded) (= (eq-hash-code table) (eq-hash-code guarded)))
(contract-name (and/c list? (λ (items) (< (length items) 2))))
(contract-name (or/c natural? string?))
((integer-in 0 0) 0 0)
;;> '(#f #t)
;;> '(and/c list? (λ (items) (< (length items) 2)))
;;> '(or/c natural? string?)
