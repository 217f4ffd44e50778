#lang racket
(require math/number-theory "lib/probe.rkt")

(define naturals '(1 2 9 12 97 360 561 1849 3215031751 600851475143 1000000007 18446744073709551617 -4 1.5))
(define small '(0 1 2 5 12 -3))

(probe/values (prime? odd-prime? next-prime prev-prime factorize divisors prime-divisors prime-exponents prime-omega
               prime-power prime-power? totient moebius-mu divisor-sum perfect-square square-number? triangle-number
               triangle-number?)
              naturals)
(probe/values (prime? next-prime prev-prime factorize divisors nth-prime factorial fibonacci) small)
(probe/values (divides? coprime? pairwise-coprime? binomial permutations modular-inverse next-primes prev-primes)
              small small)
(probe/values (integer-root integer-root/remainder divisor-sum) '(1 26 27 1000000000000000000000000) '(1 2 3 40))
(probe/values (modular-expt) '(2 -7) '(0 10 -1) '(1 9 1000000007))
(probe/values (multinomial) '(5) '((2 3) (1 2 2) (1 1)))
(try (length (filter prime? (range 5000)))
     (map prime? (list (- (expt 2 127) 1) (* (- (expt 2 61) 1) (- (expt 2 89) 1)) 3317044064679887385961981))
     (list (coprime? 6 10 15) (pairwise-coprime? 6 10 15))
     (defactorize '((2 3) (5 2)))
     (solve-chinese '(2 3 2) '(3 5 7))
     (factorial 30)
     (fibonacci 200)
     (binomial 100 50))
