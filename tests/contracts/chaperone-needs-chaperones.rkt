#lang racket
;; expect: error chaperone-contract?
;; Under `#:chaperone`, a computed part must be a chaperone contract too.
(define/contract (pick x y)
  (->i #:chaperone ([x integer?] [y (x) (if (> x 0) real? (new-∀/c 'a))]) any)
  x)
(pick 1 2)
(pick 0 2)
;;> 1
