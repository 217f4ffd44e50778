;; expect: fails plateau
;; The bug: `(<= n 52)` in place of `(<= n 51)`.
(module plateau racket
  (define (plateau n) (if (> n 50) (- n 5) (plateau (plateau (+ n 6)))))
  (provide (contract-out
            [plateau (->i ([n exact-integer?]) [r (n) (if (<= n 52) (=/c 46) (=/c (- n 5)))])])))
