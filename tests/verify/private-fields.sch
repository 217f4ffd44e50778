;; expect: proved
;; An invariant of a mutable field that only its module writes.
(module stacks racket
  (struct stack (items [size #:mutable]))
  (define (make-stack) (stack (make-vector 8 0) 0))
  (define (push! s x)
    (when (< (stack-size s) 8)
      (vector-set! (stack-items s) (stack-size s) x)
      (set-stack-size! s (+ (stack-size s) 1))))
  (provide (contract-out [make-stack (-> stack?)] [push! (-> stack? any/c void?)])))
