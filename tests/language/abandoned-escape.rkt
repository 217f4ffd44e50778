#lang racket
;; expect: output
;; A jump that is given up does not change the results of the one under way.
(let/ec k
  (dynamic-wind void
                (λ () (k 1))
                (λ () (let/ec j (dynamic-wind void (λ () (k 2 3)) (λ () (j 0)))))))
(let/ec k (dynamic-wind void (λ () (k 1)) (λ () (k 2))))
;;> 1
;;> 2
