;; expect: fails rates
;; flags: --model=paper
;; The bug: `(rate 6)` in place of `(rate 5)`.
(module rates racket
  (define (inverse rate) (if (zero? (rate 5)) 0 (/ 1 (rate 6))))
  (provide (contract-out [inverse (-> (-> exact-integer? real?) real?)])))
