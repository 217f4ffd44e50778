;; expect: proved
;; Only this module makes intervals, and it puts their ends in order.
(module m racket
  (struct interval (low high))
  (define (between a b) (interval (min a b) (max a b)))
  (define (width i) (- (interval-high i) (interval-low i)))
  (provide (contract-out [between (-> exact-integer? exact-integer? interval?)] [width (-> interval? natural?)])))
