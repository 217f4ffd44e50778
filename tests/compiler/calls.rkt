#lang racket
;; Tail calls take no stack whatever they pass, and the collector finds what frames and loops hold.
;; expect: output
;; env: SCVC_STACK_MB=1
;;> (4 (5) 6 7/8 1e-300 #(9) 1.5 two three)
;;> 1.5
;;> (done 0)
;;> #&2.999999e-194
;;> 252500

(define (ping n a b c d e f g h i) (if (= n 0) (list a b c d e f g h i) (pong (- n 1) (cons i h) a b c d e f g)))
(define (pong n pair a b c d e f g) (if (= n 0) pair (ping (- n 1) (car pair) a b c d e f g (cdr pair))))
(displayln (ping 3000000 1.5 "two" 'three 4 '(5) #\6 7/8 1e-300 (vector 9)))

(define (halve x n) (if (= n 0) x (double (/ x 2.0) (- n 1))))
(define (double x n) (if (= n 0) x (halve (* x 2.0) (- n 1))))
(displayln (halve 3.0 3000001))

(define (walk steps n) ((vector-ref steps (modulo n 2)) steps n))
(define (stop-or-go steps n) (if (= n 0) (values 'done n) (walk steps (- n 1))))
(define-values (word left) (walk (vector stop-or-go (lambda all (apply stop-or-go all))) 3000000))
(displayln (list word left))

(define (tiny-floats n)
  (let ([cell (box 0.0)])
    (for ([i (in-range n)]) (set-box! cell (* 1e-200 (exact->inexact i))))
    cell))
(displayln (tiny-floats 3000000))

(define (nest depth kept)
  (if (= depth 0)
      (length (build-list 2000 (lambda (i) (make-vector 500 kept))))
      (let* ([mine (cons depth kept)] [below (nest (- depth 1) mine)])
        (+ below (car mine) (length mine)))))
(displayln (nest 500 '()))
