#lang racket
;; expect: proved
;; The contracts add by `apply` and `for/sum`, which accumulate.
(module m racket
  (define (power b n) (if (zero? n) 1 (* b (power b (- n 1)))))
  (define (power* b n) (let loop ([i 0] [r 1]) (if (= i n) r (loop (+ i 1) (* b r)))))
  (define (ones n) (if (zero? n) '() (cons 1 (ones (- n 1)))))
  (define (twos n) (if (zero? n) '() (cons 2 (twos (- n 1)))))
  (provide (contract-out [power* (->i ([b natural?] [n natural?]) [r (b n) (λ (r) (= r (power b n)))])]
                         [ones (->i ([n natural?]) [r (n) (and/c (listof natural?) (λ (r) (= n (apply + r))))])]
                         [twos
                          (->i ([n natural?])
                               [r (n) (and/c (listof natural?) (λ (r) (= (* 2 n) (for/sum ([x r]) x))))])])))
