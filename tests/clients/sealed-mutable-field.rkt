#lang racket
;; expect: unsafe top
;; witness: (module+ main (require (submod "..")) (define/contract (go c) (parametric->/c [a] (-> (struct/c cell a) any)) (next c)) (go (cell 1)))
;; A client that can name a struct can put a contract on a mutable field, and so change what reading it gives.
(struct cell (content) #:mutable)
(define (next c) (+ (cell-content c) 1))
(provide (contract-out [struct cell ([content integer?])] [next (-> cell? any)]))
