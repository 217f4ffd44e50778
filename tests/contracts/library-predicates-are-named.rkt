#lang racket
;; expect: output
;; evaluator: no
;; A message names what the user can write, however the library defines it.
(define (promised c)
  (with-handlers ([exn:fail:contract:blame? (λ (e) (displayln (string-trim (second (string-split (exn-message e) "\n")))))])
    (contract c (set 1) 'supplier 'user)))
(with-handlers ([exn:fail:contract:blame? (λ (e) (regexp-match? #rx"in: parameter[?]" (exn-message e)))])
  (contract parameter? 1 'supplier 'user))
(promised (parameter/c real?))
(promised (set/c real? #:kind 'mutable))
;; racket: no
;;> #t
;;> promised: parameter?
;;> promised: set-mutable?
