#lang racket
;; expect: output
;; stdin: (1 2 . #f)
;; The body of a recursive contract may hand its own name to a function that inspects it.
(define (maybe c)
  (unless (procedure-arity-includes? c 1) (error 'maybe "not a predicate"))
  (or/c #f c))
(define/contract (first-of t)
  (-> (flat-rec-contract chain (cons/c integer? (maybe chain))) integer?)
  (car t))
(first-of (read))
;;> 1
