#lang racket
;; expect: unsafe top
;; witness: (module+ main (require (submod "..")) (define/contract (go c) (-> (struct/c cell (λ (_) (reset!) #t)) any) (use c)) (go (cell 1)))
;; Reading a field runs the client's contract on it, which may call this module again.
(struct cell (content) #:mutable)
(define divisor 1)
(define (reset!) (set! divisor 0))
(define (use c)
  (set! divisor 1)
  (cell-content c)
  (/ 1 divisor))
(provide (contract-out [struct cell ([content integer?])] [reset! (-> void?)] [use (-> cell? any)]))
