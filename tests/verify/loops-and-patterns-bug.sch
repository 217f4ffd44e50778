;; expect: fails scores
;; The bug: `['tie 1]` in place of `['draw 1]`.
(module scores racket
  (define (points result) (match result ['win 3] ['tie 1] [(list 'bonus n) n]))
  (define (total results) (for/sum ([i (in-range (vector-length results))]) (points (vector-ref results i))))
  (provide (contract-out [total (-> (vectorof (or/c 'win 'draw (list/c 'bonus natural?))) natural?)])))
