#lang racket
;; expect: proved
;; Two mutable fields go together.
(module m racket
  (struct conn (state buffer) #:mutable)
  (define (new) (conn 'closed #f))
  (define (open! c) (set-conn-buffer! c '()) (set-conn-state! c 'open))
  (define (close! c) (set-conn-state! c 'closed) (set-conn-buffer! c #f))
  (define (size c) (if (eq? (conn-state c) 'open) (length (conn-buffer c)) 0))
  (provide (contract-out [new (-> conn?)]
                         [open! (-> conn? any)]
                         [close! (-> conn? any)]
                         [size (-> conn? natural?)])))
