#lang racket
;; expect: fails top
;; The client runs before `main`, which never ends.
(define (head items) (car items))
(provide (contract-out [head (-> list? any)]))
(module+ main
  (let forever () (head '(1)) (forever)))
