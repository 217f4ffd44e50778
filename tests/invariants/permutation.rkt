#lang racket
;; expect: proved
;; A `for/and` without `in-vector` says that each entry is an index.
(module m racket
  (define (perm? p)
    (and (vector? p) (immutable? p) (for/and ([x p]) (and (natural? x) (< x (vector-length p))))))
  (define (inverse p)
    (define q (make-vector (vector-length p) 0))
    (for ([x p] [i (in-naturals)]) (vector-set! q x i))
    (vector->immutable-vector q))
  (define (compose* p q)
    (vector->immutable-vector (for/vector #:length (vector-length p) ([x p]) (vector-ref q x))))
  (provide (contract-out [inverse (-> perm? perm?)]
                         [compose*
                          (->i ([p perm?] [q (p) (and/c perm? (λ (q) (= (vector-length p) (vector-length q))))])
                               [r perm?])])))
