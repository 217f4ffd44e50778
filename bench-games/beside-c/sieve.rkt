#lang racket/base
;; A vector of flags: the sieve of Eratosthenes counts the primes up to 100,000 and a bit, many times.
;; expect: output
;; args: 1
;;> 9592

(require "../programs/lib/input.rkt")

(define (count-primes limit)
  (define prime? (make-vector limit #t))
  (for/fold ([count 0]) ([number (in-range 2 limit)])
    (cond [(vector-ref prime? number)
           (for ([multiple (in-range (* number number) limit number)])
             (vector-set! prime? multiple #f))
           (+ count 1)]
          [else count])))

(printf "~a\n" (for/sum ([round (in-range (size 2000))]) (count-primes (+ 100000 round))))
