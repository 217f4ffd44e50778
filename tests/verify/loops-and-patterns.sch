;; expect: proved
;; A loop over the indices of a vector stays in range, and a match covers its contract.
(module scores racket
  (define (points result) (match result ['win 3] ['draw 1] [(list 'bonus n) n]))
  (define (total results) (for/sum ([i (in-range (vector-length results))]) (points (vector-ref results i))))
  (provide (contract-out [total (-> (vectorof (or/c 'win 'draw (list/c 'bonus natural?))) natural?)])))
