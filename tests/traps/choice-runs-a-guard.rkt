#lang racket
;; expect: output
;; racket: no
;; Testing a choice runs the predicate of another monitor, whose output must stay.
(define (noisy x) (printf "see ~a\n" x) #t)
(define/contract b (box/c noisy) (box 7))
(define/contract (k x) (-> (or/c (box/c integer?) (-> any)) any) 1)
(k b)
;;> see 7
;;> 1
