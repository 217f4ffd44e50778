#lang racket
;; expect: unsafe top
;; witness: ((peek relay) 'no-pair)
;; An exported macro can make any of its module's names, so a private function meets any argument.
(provide peek (contract-out [safe (-> pair? any)]))
(define/contract (first-of items) (-> pair? any) (car items))
(define (safe items) (first-of items))
(define (relay items) (first-of items))
(define-syntax (peek stx) (datum->syntax #'here (syntax->datum (cadr (syntax-e stx)))))
