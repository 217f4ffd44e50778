#lang racket
;; expect: error unsafe-struct-ref: #<point> has no field 2
;; racket: no
;; The unsafe operations on structs work on any type, and are checked.
(require racket/unsafe/ops)
(define (second-field instance) (unsafe-struct-ref instance 1))
(struct point (x [y #:mutable]))
(struct place point (name))
(define home (place 1 2 'home))
(unsafe-struct-set! home 1 5)
(list (second-field home) (unsafe-struct*-ref home 2) (second-field (point 3 4)))
(with-handlers ([exn:fail:contract? exn-message]) (unsafe-struct-set! home 0 'fixed))
(unsafe-struct-ref (point 1 2) 2)
;;> '(5 home 4)
;;> "unsafe-struct-set!: #<place> has no mutable field 0"
