#lang racket/base
;; Calls: the doubly recursive Fibonacci function.
;; expect: output
;; args: 20
;;> 6765

(require "../programs/lib/input.rkt")

(define (fib n)
  (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))

(printf "~a\n" (fib (size 41)))
