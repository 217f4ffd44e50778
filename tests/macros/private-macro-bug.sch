#lang racket
;; expect: fails top
;; The twin of private-macro.sch, which goes one step too far.
(provide (contract-out [second-of (-> (cons/c any/c pair?) any)]))
(define (step items) (cdr items))
(define-syntax (nth stx)
  (syntax-case stx ()
    [(_ index items) #`(car #,(for/fold ([rest #'items]) ([i (syntax-e #'index)]) #`(step #,rest)))]))
(define (second-of items) (nth 2 items))
