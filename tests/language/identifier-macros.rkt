#lang racket
;; expect: output
;;> '(10 (10 1 2) 11)
(define cell (box 10))
(define-syntax content
  (syntax-id-rules (set!)
    [(set! _ value) (set-box! cell value)]
    [(_ operand ...) (list content operand ...)]
    [_ (unbox cell)]))
(list content (content 1 2) (begin (set! content (+ content 1)) content))
