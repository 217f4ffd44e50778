#lang racket
;; expect: proved
;; A macro that is not exported gives the client nothing.
(provide (contract-out [second-of (-> (cons/c any/c pair?) any)]))
(define (step items) (cdr items))
(define-syntax (nth stx)
  (syntax-case stx ()
    [(_ index items) #`(car #,(for/fold ([rest #'items]) ([i (syntax-e #'index)]) #`(step #,rest)))]))
(define (second-of items) (nth 1 items))
