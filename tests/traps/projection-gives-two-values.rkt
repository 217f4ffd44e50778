#lang racket
;; expect: error result arity mismatch
;; racket: no
;; A monitor gives one value, so nothing runs after a projection that gives two.
(define twice/c (make-contract #:projection (λ (blame) (λ (value) (values value value)))))
(define/contract (pick index) (-> integer? any) (vector-ref (vector 1) index))
(contract twice/c 1 'supplier 'user)
(pick "first")
