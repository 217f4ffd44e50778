#lang racket
;; expect: proved
;; Loops and a recursion give sums in closed form.
(module m racket
  (define (total n) (let loop ([i 0] [acc 0]) (if (> i n) acc (loop (+ i 1) (+ acc i)))))
  (define (total2 n) (if (zero? n) 0 (+ n (total2 (- n 1)))))
  (define (total3 n) (for/sum ([i (in-range (+ n 1))]) i))
  (define (odds n) (for/fold ([s 0]) ([i n]) (+ s (* 2 i) 1)))
  (define ((closed n) r) (= (* 2 r) (* n (+ n 1))))
  (provide (contract-out [total (->i ([n natural?]) [r (n) (closed n)])]
                         [total2 (->i ([n natural?]) [r (n) (closed n)])]
                         [total3 (->i ([n natural?]) [r (n) (=/c (quotient (* n (+ n 1)) 2))])]
                         [odds (->i ([n natural?]) [r (n) (=/c (* n n))])])))
