#lang racket/base
;; Words of 64 bits: the generator SplitMix64 throws a die of a thousand sides.
;; expect: output
;; args: 1000
;;> 478458

(require "../programs/lib/input.rkt")

(define mask (- (expt 2 64) 1))

(define (stir word shift)
  (bitwise-xor word (arithmetic-shift word (- shift))))

(define (mix state)
  (let* ([word (bitwise-and (* (stir state 30) #xBF58476D1CE4E5B9) mask)]
         [word (bitwise-and (* (stir word 27) #x94D049BB133111EB) mask)])
    (stir word 31)))

(define (throws count)
  (let again ([left count] [state 1] [sum 0])
    (if (= left 0)
        sum
        (let ([state (modulo (+ state #x9E3779B97F4A7C15) (expt 2 64))])
          (again (- left 1) state (+ sum (remainder (mix state) 1000)))))))

(printf "~a\n" (throws (size 100000000)))
