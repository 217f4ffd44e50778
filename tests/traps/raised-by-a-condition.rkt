#lang racket
;; expect: error f: contract violation
;; stdin: 5
;; What a condition is handed is under its contract, also when the condition only raises it.
(define/contract (f g) (->i ([g (-> pair?)]) #:pre (g) (raise g) any) 1)
(with-handlers ([procedure? (λ (g) (car (g)))]) (f (λ () (read))))
