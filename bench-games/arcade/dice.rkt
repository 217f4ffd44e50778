#lang racket
;; Chance without state. A game keeps its seed in its world, so the same events always give the same game.

(provide
 seed/c
 (contract-out
  [first-seed seed/c]
  [next-seed (-> seed/c seed/c)]
  [roll (->i ([seed seed/c] [sides exact-positive-integer?])
             [face (sides) (and/c exact-nonnegative-integer? (</c sides))])]))

(define seed/c (integer-in 0 2147483646))

(define first-seed 20140901)

;; The generator of Park and Miller.
(define (next-seed seed)
  (modulo (* seed 48271) 2147483647))

(define (roll seed sides)
  (modulo seed sides))
