;; expect: proved
;; Keys that came from a table are in it, also after sorting.
(module m racket
  (define (by-count counts)
    (sort (hash-keys counts) > #:key (λ (name) (hash-ref counts name))))
  (define (ranking names)
    (by-count (for/fold ([counts (hash)]) ([name (in-list names)]) (hash-update counts name add1 0))))
  (provide (contract-out [ranking (-> (listof symbol?) (listof symbol?))])))
