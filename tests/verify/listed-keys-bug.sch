;; expect: fails m
;; The bug: one name is not from the table.
(module m racket
  (define (by-count counts)
    (sort (cons 'total (hash-keys counts)) > #:key (λ (name) (hash-ref counts name))))
  (define (ranking names)
    (by-count (for/fold ([counts (hash)]) ([name (in-list names)]) (hash-update counts name add1 0))))
  (provide (contract-out [ranking (-> (listof symbol?) (listof symbol?))])))
