#lang racket
;; expect: proved
;; Each entry of an immutable vector is an index of it.
(module m racket
  (define (indices? v)
    (and (vector? v)
         (immutable? v)
         (for/and ([x (in-vector v)]) (and (natural? x) (< x (vector-length v))))))
  (define (follow p i n) (if (zero? n) i (follow p (vector-ref p i) (- n 1))))
  (define (compose p)
    (vector->immutable-vector (build-vector (vector-length p) (λ (i) (vector-ref p (vector-ref p i))))))
  (provide (contract-out [follow (->i ([p indices?]
                                       [i (p) (and/c natural? (</c (vector-length p)))]
                                       [n natural?])
                                      any)]
                         [compose (-> indices? indices?)])))
