;; expect: proved
;; flags: --model=paper
;; Section 3.2: an unknown function answers the same for the same argument.
(module rates racket
  (define (inverse rate) (if (zero? (rate 5)) 0 (/ 1 (rate 5))))
  (provide (contract-out [inverse (-> (-> exact-integer? real?) real?)])))
