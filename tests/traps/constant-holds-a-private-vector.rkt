#lang racket
;; expect: unsafe top
;; witness: (put! 9) (get)
;; An exported closure that looks constant holds the vector of a private field, and writes to it.
(struct holder (vec))
(define s (holder (make-vector 3 0)))
(define put! (let ([v (holder-vec s)]) (lambda (x) (vector-set! v 0 x))))
(define (get) (vector-ref '#(a b c) (vector-ref (holder-vec s) 0)))
(provide get (contract-out [put! (-> natural? any)]))
