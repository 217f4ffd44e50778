#lang racket
;; expect: output
;; racket: no
;; The comparison takes out the item that it has found, and all others.
(require data/heap)
(define heap (vector->heap <= (vector 1 2)))
(heap-remove! heap 1 #:same? (λ (a b) (for ([item (in-heap/consume! heap)]) item) #t))
(heap-count heap)
;;> #f
;;> 0
