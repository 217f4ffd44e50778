#lang racket
;; expect: fails m
;; witness: (require 'm) (fast 2)
;; As loop-computes-function.rkt, with `(loop (+ i 1) b (+ b b))` for `(loop (+ i 1) b (+ a b))`.
(module m racket
  (define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
  (define (fast n) (let loop ([i 0] [a 0] [b 1]) (if (= i n) a (loop (+ i 1) b (+ b b)))))
  (define (fact n) (if (zero? n) 1 (* n (fact (- n 1)))))
  (define (fact* n) (for/product ([i (in-range 1 (+ n 1))]) i))
  (provide (contract-out [fast (->i ([n natural?]) [r (n) (λ (r) (= r (fib n)))])]
                         [fact* (->i ([n natural?]) [r (n) (λ (r) (= r (fact n)))])])))
