;; expect: proved
;; Beyond the paper: an accumulator stays above the count.
(module sums racket
  (define (sum-down n total) (if (<= n 0) total (sum-down (- n 1) (+ total n))))
  (define (triangle n) (sum-down n 0))
  (provide (contract-out [triangle (->i ([n exact-integer?]) [sum (n) (>=/c n)])])))
