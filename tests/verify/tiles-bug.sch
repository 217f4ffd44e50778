#lang racket
;; expect: unsafe tiling
;; A plank may have no width.
(module tiling racket
  (require racket/generic)
  (define-generics tile (area tile))
  (struct square-tile (side)
    #:methods gen:tile
    [(define (area t) (* (square-tile-side t) (square-tile-side t)))])
  (struct plank (long wide)
    #:methods gen:tile
    [(define (area t) (* (plank-long t) (plank-wide t)))])
  (define (make-square side) (square-tile side))
  (define (make-plank long wide) (plank long wide))
  (define (tiles-needed floor-area t) (add1 (quotient floor-area (area t))))
  (provide
   (contract-out
    [make-square (-> exact-positive-integer? tile?)]
    [make-plank (-> exact-positive-integer? natural? tile?)]
    [tiles-needed (-> natural? tile? exact-positive-integer?)])))
