#lang racket
;; expect: error cannot re-define a constant
(define again #f)
(define size (let/cc k (set! again k) 1))
size
(again 2)
;;> 1
