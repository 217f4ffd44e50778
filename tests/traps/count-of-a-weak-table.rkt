#lang racket
;; expect: error car: contract violation
;; evaluator: no
;; A table that was not empty may be so after a collection.
(define table (make-weak-hasheq))
(define (first-key key)
  (hash-set! table (box key) 1)
  (when (> (hash-count table) 0)
    (collect-garbage)
    (car (hash-keys table))))
(first-key 'lost)
