#lang racket
;; expect: fails top
;; witness: (module+ main (require "lib/events.rkt") (announce! 0))
;; This file exports nothing, but a client can reach its listener through the file that keeps it.
(require "lib/events.rkt")
(listen! (λ (event) (string-length event)))
(announce! "start")
