;; expect: fails m
;; The bug: `fill` steps by the height.
(module m racket
  (struct grid (height width cells))
  (define (fill height width)
    (define cells (make-vector (* width height) 0))
    (for* ([row height] [column width])
      (vector-set! cells (+ (* row height) column) row))
    (grid height width cells))
  (define (at g row column)
    (and (< row (grid-height g))
         (< column (grid-width g))
         (vector-ref (grid-cells g) (+ column (* (grid-width g) row)))))
  (provide (contract-out [fill (-> natural? natural? grid?)] [at (-> grid? natural? natural? any/c)])))
