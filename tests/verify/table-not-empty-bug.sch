;; expect: unsafe scores
(module scores racket
  (define (best table)
    (if (hash-empty? table) 0 (apply max (cdr (hash-values table)))))
  (provide (contract-out [best (-> (hash/c symbol? real? #:immutable #t) real?)])))
