#lang racket
;; expect: blame spoil!
;; An assignment on either side of a region shows on the other.
(with-contract counter ([count integer?])
  (define count 0)
  (set! count 1)
  (define (inside) count)
  (define (bump!) (set! count (+ count 1))))
(bump!)
count
(set! count 10)
(inside)

(define level 1)
(define/contract (twice) (-> any) #:freevar level integer? (set! level (* level 2)) level)
(define/contract (spoil!) (-> any) #:freevar level integer? (set! level 'high))
(set! level 3)
(list (twice) level)
(spoil!)
;;> 2
;;> 10
;;> '(6 6)
