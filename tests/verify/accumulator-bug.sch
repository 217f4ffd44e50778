;; expect: fails sums
;; The bug: `(+ total n -1)` in place of `(+ total n)`.
(module sums racket
  (define (sum-down n total) (if (<= n 0) total (sum-down (- n 1) (+ total n -1))))
  (define (triangle n) (sum-down n 0))
  (provide (contract-out [triangle (->i ([n exact-integer?]) [sum (n) (>=/c n)])])))
