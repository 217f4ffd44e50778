;; expect: fails slope
;; The client's function must answer differently for two arguments.
(module slope racket
  (define (steepness f) (/ 1 (- 70 (- (f 1) (f 0)))))
  (provide (contract-out [steepness (-> (-> exact-integer? exact-integer?) real?)])))
