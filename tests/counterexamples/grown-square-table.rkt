#lang racket
;; expect: fails m
;; The fault needs an immutable square table of at least three rows.
(module m racket
  (define (square? rows)
    (and (vector? rows) (immutable? rows)
         (for/and ([row (in-vector rows)])
           (and (vector? row) (immutable? row) (= (vector-length row) (vector-length rows))
                (for/and ([x (in-vector row)]) (exact-integer? x))))))
  (define (trace rows) (for/sum ([i (vector-length rows)]) (vector-ref (vector-ref rows i) (* i i))))
  (provide (contract-out [trace (-> square? exact-integer?)])))
