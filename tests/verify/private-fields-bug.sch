;; expect: fails stacks
;; The bug: `(<= (stack-size s) 8)` in place of `(< (stack-size s) 8)`.
(module stacks racket
  (struct stack (items [size #:mutable]))
  (define (make-stack) (stack (make-vector 8 0) 0))
  (define (push! s x)
    (when (<= (stack-size s) 8)
      (vector-set! (stack-items s) (stack-size s) x)
      (set-stack-size! s (+ (stack-size s) 1))))
  (provide (contract-out [make-stack (-> stack?)] [push! (-> stack? any/c void?)])))
