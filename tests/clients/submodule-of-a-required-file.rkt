#lang racket
;; expect: fails top
;; witness: (module+ main (require (submod "..") (submod "lib/tickets.rkt" forging)) (next (ticket 'one)))
;; The file keeps its constructor to itself, but a submodule of it does not.
(require "lib/tickets.rkt")
(define (next t) (+ (ticket-number t) 1))
(provide (contract-out [next (-> ticket? any)]))
