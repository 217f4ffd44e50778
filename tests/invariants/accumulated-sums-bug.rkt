#lang racket
;; expect: fails m
;; witness: (require 'm) (twos 1)
;; As accumulated-sums.rkt, with `(cons n (twos (- n 1)))` for `(cons 2 (twos (- n 1)))`.
(module m racket
  (define (power b n) (if (zero? n) 1 (* b (power b (- n 1)))))
  (define (power* b n) (let loop ([i 0] [r 1]) (if (= i n) r (loop (+ i 1) (* b r)))))
  (define (ones n) (if (zero? n) '() (cons 1 (ones (- n 1)))))
  (define (twos n) (if (zero? n) '() (cons n (twos (- n 1)))))
  (provide (contract-out [power* (->i ([b natural?] [n natural?]) [r (b n) (λ (r) (= r (power b n)))])]
                         [ones (->i ([n natural?]) [r (n) (and/c (listof natural?) (λ (r) (= n (apply + r))))])]
                         [twos
                          (->i ([n natural?])
                               [r (n) (and/c (listof natural?) (λ (r) (= (* 2 n) (for/sum ([x r]) x))))])])))
