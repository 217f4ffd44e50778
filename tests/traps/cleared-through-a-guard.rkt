#lang racket
;; expect: error hash-ref: no value found
;; Clearing a table puts nothing through its guard, and still changes the table behind it.
(define table (make-hash))
(define/contract guarded (hash/c symbol? integer?) table)
(define (refill)
  (hash-set! table 'a 1)
  (hash-clear! guarded)
  (hash-ref table 'a))
(displayln (refill))
