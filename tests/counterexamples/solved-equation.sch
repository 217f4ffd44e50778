;; expect: fails lock
;; No guess opens this; the solver must.
(module lock racket
  (define (try a b) (if (and (= (+ (* 3 a) b) 90211) (= (- a b) 4177)) 'open 0))
  (provide (contract-out [try (-> exact-integer? exact-integer? number?)])))
