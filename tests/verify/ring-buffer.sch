;; expect: proved
;; The index in one field stays below the length of the vector in another.
(module m racket
  (struct ring (slots [next #:mutable]))
  (define (make-ring size) (ring (make-vector size #f) 0))
  (define (push! r x)
    (vector-set! (ring-slots r) (ring-next r) x)
    (set-ring-next! r (modulo (+ (ring-next r) 1) (vector-length (ring-slots r)))))
  (provide (contract-out [make-ring (-> exact-positive-integer? ring?)] [push! (-> ring? any/c void?)])))
