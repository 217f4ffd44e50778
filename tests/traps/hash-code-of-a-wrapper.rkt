#lang racket
;; expect: output
;; evaluator: no
;; racket: no
;; Hashing a wrapped value uses up no code of its own, so later codes do not depend on the contract.
(define (step n) (+ n 1))
(define/contract wrapped (-> integer? integer?) step)
(define first-code (eq-hash-code step))
(void (eq-hash-code wrapped))
(displayln (- (eq-hash-code (box 1)) first-code))
;;> 1
