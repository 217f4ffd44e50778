#lang racket
;; Calls: the doubly recursive Fibonacci function.
;; expect: output
;; args: 20
;;> 6765

(module fibonacci racket
  (provide (contract-out [fib (-> natural? natural?)]))

  (define (fib n)
    (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))))

(require 'fibonacci "lib/input.rkt")

(printf "~a\n" (fib (size 38)))
