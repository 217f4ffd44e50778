#lang racket
;; expect: output
;; evaluator: no
;; A continuation enters the check of one element again. The list that the contract makes must keep its length.
(define again #f)
(define rounds 0)
(define marking/c (make-contract #:projection (λ (blame) (λ (n) (let/cc here (when (= n 1) (set! again here)) n)))))
(define/contract (pick items) (-> (listof marking/c) any) (vector-ref (vector 'a 'b 'c) (length items)))
(pick (list 1 2))
(when (< rounds 1) (set! rounds (add1 rounds)) (again 1))

(struct broken () #:property prop:custom-write (λ (self port mode) (raise 'from-the-printer)))
(with-handlers ([symbol? values]) (car (broken)))
;;> 'c
;;> 'c
;;> 'from-the-printer
