#lang racket
;; expect: blame b
;; Testing a choice reads the box, through the guard of another monitor.
(define raw (box 7))
(define/contract b (box/c integer?) raw)
(set-box! raw 'a)
(define/contract (k x) (-> (or/c (box/c integer?) (-> any)) any) 1)
(k b)
