#lang racket
;; expect: output
;; Two closures over a monitored function are two objects, also once the monitor is gone.
(define (make-listener)
  (define report (contract procedure? (λ (x) (displayln x)) 'p 'n))
  (λ () (report 10)))
(length (remove-duplicates (list (make-listener) (make-listener))))
;;> 2
