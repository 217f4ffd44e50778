;; expect: fails m
;; The bug: `(provide interval (` in place of `(provide (`.
(module m racket
  (struct interval (low high))
  (define (between a b) (interval (min a b) (max a b)))
  (define (width i) (- (interval-high i) (interval-low i)))
  (provide interval (contract-out [between (-> exact-integer? exact-integer? interval?)] [width (-> interval? natural?)])))
