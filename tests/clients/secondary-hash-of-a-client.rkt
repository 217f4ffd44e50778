#lang racket
;; expect: unsafe keys
;; witness: (require 'keys) (equal-secondary-hash-code (new-key))
;; The library never calls the secondary hash function, but a client can.
(module keys racket
  (struct key (number) #:property prop:equal+hash (list (λ (a b same?) #t) (λ (a hash) 1) (λ (a hash) (car (key-number a)))))
  (define (new-key) (key 1))
  (provide new-key))
