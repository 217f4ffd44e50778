#lang racket
;; expect: unsafe top
;; witness: (module+ main (require (submod "..")) (use (make-output-port 'p always-evt (λ (_ from to . more) (reset!) (- to from)) void)))
;; Writing to a port runs the client's code, which may call this module again.
(define divisor 1)
(define (reset!) (set! divisor 0))
(define (use port)
  (set! divisor 1)
  (write-string "a" port)
  (/ 1 divisor))
(provide (contract-out [reset! (-> void?)] [use (-> output-port? any)]))
