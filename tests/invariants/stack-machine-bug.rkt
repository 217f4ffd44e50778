#lang racket
;; expect: unsafe m
;; As stack-machine.rkt, with `(>= depth 1)` for `(>= depth 2)`.
(module m racket
  (define (safe? code depth)
    (match code
      ['() (= depth 1)]
      [(cons (? exact-integer?) more) (safe? more (+ depth 1))]
      [(cons (or '+ '*) more) (and (>= depth 1) (safe? more (- depth 1)))]
      [_ #f]))
  (define (run code)
    (let loop ([code code] [stack '()])
      (match code
        ['() (car stack)]
        [(cons (? exact-integer? n) more) (loop more (cons n stack))]
        [(cons '+ more) (loop more (cons (+ (car stack) (cadr stack)) (cddr stack)))]
        [(cons '* more) (loop more (cons (* (car stack) (cadr stack)) (cddr stack)))])))
  (provide (contract-out [run (-> (λ (c) (safe? c 0)) exact-integer?)])))
