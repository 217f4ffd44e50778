#lang racket
(require "lib/probe.rkt")

(define numbers '(0 1 -1 -7 1152921504606846975 -18446744073709551616 -3/2 0.0 -0.0 2.5 -4.0 +inf.0 +nan.0 1+2i a))
(define more (append numbers '(2 12 -1152921504606846976 5/2 0.5 -3.5 1e20 -inf.0 1.5-2.0i "1")))
(define integers '(0 1 -1 6 -20 1152921504606846975 -1152921504606846976 18446744073709551617 2.0 a))

(probe (number? complex? real? rational? integer? exact-integer? exact-nonnegative-integer? exact-positive-integer?
        natural? fixnum? flonum? byte? inexact-real? double-flonum? single-flonum? positive-integer? negative-integer?
        nonpositive-integer? nonnegative-integer? exact? inexact? nan? infinite? zero? positive? negative? even? odd?
        + - * / min max = < <= > >= add1 sub1 abs floor ceiling round truncate sqr sgn exact->inexact inexact->exact
        real->double-flonum exact-round exact-floor exact-ceiling exact-truncate numerator denominator gcd lcm
        integer-sqrt integer-sqrt/remainder integer-length bitwise-not bitwise-and bitwise-ior bitwise-xor
        number->string)
       more)
(probe (+ - * / min max = < <= > >= eqv? equal?) numbers numbers)
(probe (quotient remainder modulo) (list* 0.0 -9.0 (remq 'a integers)) (list* 0.0 -9.0 1/2 integers))
(probe/values (quotient remainder modulo quotient/remainder) '(7 -7 2.0 1/2 a) '(2 -2.0 0 a))
(probe (gcd lcm) (list* 0.0 -9.0 integers) (list* 0.0 -9.0 integers))
(probe (gcd lcm) '(1/2 2.5) '(3 4/9))
(probe (bitwise-and bitwise-ior bitwise-xor) integers integers)
(probe (arithmetic-shift) integers '(0 1 -1 59 60 64 -64 -200 1.0))
(probe/values (bitwise-bit-set?) integers '(0 1 -1 64))
(probe/values (bitwise-bit-field) '(1234 -5 a) '(0 3) '(2 70 -1))
(probe (+ * gcd lcm bitwise-and bitwise-ior bitwise-xor))
(probe (+ - * / min max = < <= > >= gcd lcm) '(6 a) '(4 6) '(2 0 8.0 a))
(probe (rationalize) '(1/4 -3/10 0.3 +inf.0 a) '(1/10 0 0.01 +inf.0))
(probe (number->string) '(255 -1/3 1.5 18446744073709551616) '(2 8 10 16 3))
(probe (string->number) '("12" "-1/2" "1e3" "ff" "#xff" "" "1/0" " 1" "+i" "1." "-.5e-1" a) '(10 16 2 17))
(probe (real->decimal-string) '(0 2.5 -0.125 1/3 1e21 -0.0 a) '(0 2 5 -1))
(try (list 1e21 1e20 1e15 123456789012345678.0 1e-7 0.001 1.5e300 (/ 1.0 3)))
