;; expect: unsafe m
;; witness: (require 'm data/heap) (define h (make-heap <=)) (heap-add! h 1) (drain h (λ () (heap-remove-min! h)))
;; The loop's own removal fails if its body has emptied the heap.
(module m racket
  (require data/heap)
  (define (drain heap step) (for ([item (in-heap/consume! heap)]) (step)))
  (provide (contract-out [drain (-> heap? (-> any) any)])))
