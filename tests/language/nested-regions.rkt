#lang racket
;; expect: blame outer
;; A definition with a contract answers for how it uses the definitions inside it.
(define/contract (outer value)
  (-> any/c any)
  (define/contract (inner n) (-> number? any) n)
  (inner value))
(outer 'text)
