#lang racket/base
;; Floats in a loop: how many points of a grid are still near the origin after fifty steps?
;; expect: output
;; args: 40
;;> 633

(require "../programs/lib/input.rkt")

(define (stays? across up)
  (let step ([x 0.0] [y 0.0] [left 50])
    (cond [(> (+ (* x x) (* y y)) 4.0) #f]
          [(= left 0) #t]
          [else (step (+ (- (* x x) (* y y)) across) (+ (* 2.0 x y) up) (- left 1))])))

(define side (size 2000))

(printf "~a\n"
        (for*/sum ([row (in-range side)] [column (in-range side)])
          (if (stays? (- (/ (* 2.0 column) side) 1.5) (- (/ (* 2.0 row) side) 1.0)) 1 0)))
