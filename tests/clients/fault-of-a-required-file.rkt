#lang racket
;; expect: fails ratios.rkt
;; witness: (module+ main (require (submod "..")) (share 0))
;; The check is the required file's, but it fails through this one.
(require "lib/ratios.rkt")
(define (share people) (ratio 100 people))
(provide (contract-out [share (-> natural? real?)]))
