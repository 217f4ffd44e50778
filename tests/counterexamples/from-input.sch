;; expect: fails top
;; flags: --closed
(define table (vector 'a 'b 'c))
(define index (read))
(when (and (natural? index) (<= index (vector-length table)))
  (displayln (vector-ref table index)))
