#lang racket
;; Big integers: digits of e by a spigot, a factorial by halving, and a sum of fractions.
;; expect: output
;; args: 60
;;> 309
;;> 578819198
;;> 363

(module series racket
  (provide (contract-out [digits-of-e (-> natural? (listof exact-integer?))]
                         [product (-> exact-integer? exact-integer? exact-integer?)]
                         [harmonic (-> natural? rational?)]))

  ;; What is left of e lies between (a + b) / d and (a + 2b) / d.
  (define (digits-of-e count)
    (let next ([a 1] [b 1] [d 1] [k 2] [left count])
      (if (<= left 0)
          '()
          (let ([digit (quotient (+ a b) d)])
            (if (= digit (quotient (+ a b b) d))
                (cons digit (next (* 10 (- a (* digit d))) (* 10 b) d k (- left 1)))
                (next (* k (+ a b)) b (* d k) (+ k 1) left))))))

  (define (product low high)
    (if (>= low high)
        low
        (let ([middle (quotient (+ low high) 2)])
          (* (product low middle) (product (+ middle 1) high)))))

  (define (harmonic n)
    (if (<= n 0) 0 (+ (/ 1 n) (harmonic (- n 1))))))

(require 'series "lib/input.rkt")

(define n (size 12000))

(printf "~a\n" (foldl + 0 (digits-of-e n)))
(printf "~a\n" (modulo (product 1 (* 4 n)) 1000000007))
(printf "~a\n" (modulo (numerator (harmonic (quotient n 8))) 1000000007))
