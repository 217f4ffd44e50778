#lang racket
;; expect: unsafe mailing
;; witness: (require 'mailing) (thread-send (current-thread) "one") (echo)
;; A client's message may come first.
(module mailing racket
  (define (echo) (thread-send (current-thread) 1) (+ 1 (thread-receive)))
  (provide echo))
