#lang racket
;; expect: unsafe shapes
;; witness: (require 'shapes) (struct ring shape ()) (ring 1)
;; A guard is told the name of the client's subtype.
(module shapes racket
  (struct shape (size) #:guard (λ (size name) (if (eq? name 'shape) size (car name))))
  (provide (struct-out shape)))
