#lang racket
;; expect: unsafe m
;; As counted-stack.rkt, with `x` for `(set! count (- count 1)) x`.
(module m racket
  (define (stack)
    (define items '())
    (define count 0)
    (λ (op)
      (cond [(number? op) (set! items (cons op items)) (set! count (+ count 1)) 0]
            [(zero? count) 0]
            [else (define x (car items)) (set! items (cdr items)) x])))
  (provide (contract-out [stack (-> (-> any/c number?))])))
