#lang racket
;; expect: output
;; env: SCVC_HEAP_MB=64
;; racket: no
;; A cache whose values hold their keys passes 800 MB through a heap of 64, and still finds the key that is in use.
(define cache (make-ephemeron-hasheq))
(define in-use (vector 'in-use))
(hash-set! cache in-use 'found)
(for ([i 100000])
  (let ([key (make-vector 1000 i)])
    (hash-set! cache key (list key))))
(hash-ref cache in-use)
;;> 'found
