#lang racket
;; expect: fails m
;; One count gives the forbidden sum, and the count reaches it only through a loop.
(module m racket
  (define (spare n) (- 299536 (for/sum ([i (in-range n)]) (* i i))))
  (define (share n) (if (= (spare n) 0) 'none (/ 1.0 (spare n))))
  (provide (contract-out [share (-> natural? real?)])))
