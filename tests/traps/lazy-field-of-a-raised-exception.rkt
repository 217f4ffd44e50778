#lang racket
;; expect: blame top
;; A contract could guard the message of an exception. That of a primitive's error can still be read.
(define/contract (need n) (-> integer? any) n)
(define described/c (struct/dc exn [message #:lazy string?]))
(need (with-handlers ([exn? exn-message]) (car (string->number "1"))))
