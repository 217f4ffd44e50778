;; The common part of `math/number-theory`.

(define-inline (divides? divisor n)
  (%expect 'divides? [divisor exact-integer?] [n exact-integer?])
  (and (not (eq? divisor 0)) (eq? (remainder n divisor) 0)))

(define-inline (coprime? first . others)
  (%expect-each 'coprime? (cons first others) exact-integer?)
  (= (apply gcd first others) 1))

(define-inline (pairwise-coprime? first . others)
  (%expect-each 'pairwise-coprime? (cons first others) exact-integer?)
  (let loop ([first first] [others others])
    (or (not (pair? others))
        (and (andmap (λ (other) (= (gcd first other) 1)) others) (loop (car others) (cdr others))))))

;; Gives x and y such that ax + by is the greatest common divisor of the naturals a and b.
(define (%extended-gcd a b)
  (if (eq? b 0)
      (values 1 0)
      (let-values ([(x y) (%extended-gcd b (remainder a b))])
        (values y (- x (* (quotient a b) y))))))

(define-inline (modular-inverse a modulus)
  (%expect 'modular-inverse [a "nonzero Integer" (and (exact-integer? a) (not (eq? a 0)))] [modulus exact-positive-integer?])
  (%assert "coprime arguments" (= (gcd a modulus) 1)
           (error 'modular-inverse "expected argument that is coprime to modulus ~a; given ~a" modulus a))
  (let-values ([(x y) (%extended-gcd (modulo a modulus) modulus)])
    (modulo x modulus)))

(define-inline (modular-expt base power modulus)
  (%expect 'modular-expt [base exact-integer?] [power exact-integer?] [modulus exact-positive-integer?])
  (%modular-power (if (< power 0) (modular-inverse base modulus) base) (abs power) modulus))

(define (%modular-power base power modulus)
  (let loop ([base (modulo base modulus)] [power power] [result (modulo 1 modulus)])
    (if (eq? power 0)
        result
        (loop (modulo (* base base) modulus)
              (quotient power 2)
              (if (odd? power) (modulo (* result base) modulus) result)))))

(define-inline (solve-chinese remainders moduli)
  (%expect 'solve-chinese [remainders list?] [moduli list?])
  (%expect-each 'solve-chinese remainders exact-integer?)
  (%expect-each 'solve-chinese moduli exact-positive-integer?)
  (let ([all (apply * moduli)])
    (modulo (for/sum ([wanted (in-list remainders)] [modulus (in-list moduli)])
              (let ([others (quotient all modulus)]) (* wanted others (modular-inverse others modulus))))
            all)))

;; Primes. As in Racket, the negation of a prime is one too.

(define %small-primes '(2 3 5 7 11 13 17 19 23 29 31 37 41))

(define-inline (prime? n) (%expect 'prime? [n exact-integer?]) (%prime? (abs n)))
(define-inline (odd-prime? n) (%expect 'odd-prime? [n exact-integer?]) (and (odd? n) (%prime? (abs n))))

;; The test of Miller and Rabin. The small primes as bases decide every number below 2^81. A larger one is
;; tried on bases that depend on it as well, so that no composite is built to pass.
(define (%prime? n)
  (define (passes? base)
    (let loop ([power (- n 1)])
      (let ([result (%modular-power base power n)])
        (or (= result (- n 1)) (and (= result 1) (or (odd? power) (loop (quotient power 2))))))))
  (cond
    [(<= n 41) (and (memv n %small-primes) #t)]
    [(ormap (λ (prime) (eq? (remainder n prime) 0)) %small-primes) #f]
    [(< n (* 43 43)) #t]
    [(< n 3215031751) (andmap passes? '(2 3 5 7))]
    [else (and (andmap passes? %small-primes)
               (or (<= (integer-length n) 81)
                   (for/and ([base (in-range 43 67)]) (passes? (+ (%modular-power base n (- n 3)) 2)))))]))

(define (%prime-beyond n step)
  (if (%prime? (abs (+ n step))) (+ n step) (%prime-beyond (+ n step) step)))

(define (%primes-beyond n step count)
  (if (> count 0) (let ([prime (%prime-beyond n step)]) (cons prime (%primes-beyond prime step (- count 1)))) '()))

(define-inline (next-prime n) (%expect 'next-prime [n exact-integer?]) (%prime-beyond n 1))
(define-inline (prev-prime n) (%expect 'prev-prime [n exact-integer?]) (%prime-beyond n -1))

(define-inline (next-primes n count)
  (%expect 'next-primes [n exact-integer?] [count natural?])
  (%primes-beyond n 1 count))

(define-inline (prev-primes n count)
  (%expect 'prev-primes [n exact-integer?] [count natural?])
  (%primes-beyond n -1 count))

(define-inline (nth-prime index)
  (%expect 'nth-prime [index natural?])
  (for/fold ([prime 2]) ([step (in-range index)]) (%prime-beyond prime 1)))

;; A proper divisor of a composite, by Pollard's rho method.
(define (%some-divisor n)
  (or (findf (λ (prime) (eq? (remainder n prime) 0)) %small-primes)
      (let ([root (integer-sqrt n)]) (and (= (* root root) n) root))
      (let attempt ([shift 1])
        (define (step x) (remainder (+ (* x x) shift) n))
        (let loop ([slow (step 2)] [fast (step (step 2))])
          (let ([divisor (gcd (- slow fast) n)])
            (cond
              [(= divisor 1) (loop (step slow) (step (step fast)))]
              [(= divisor n) (attempt (+ shift 1))]
              [else divisor]))))))

;; Each prime that divides `n`, in order, with its exponent.
(define (%factorize n)
  (define (split n primes)
    (cond
      [(<= n 1) primes]
      [(%prime? n) (cons n primes)]
      [else (let ([divisor (%some-divisor n)]) (split divisor (split (quotient n divisor) primes)))]))
  (map (λ (same) (list (car same) (length same))) (group-by values (sort (split n '()) <))))

(define-inline (%factors-of who n) (%expect who [n natural?]) (%factorize n))

(define-inline (factorize n) (%factors-of 'factorize n))
(define-inline (prime-divisors n) (map car (%factors-of 'prime-divisors n)))
(define-inline (prime-exponents n) (map cadr (%factors-of 'prime-exponents n)))
(define-inline (prime-omega n) (apply + (map cadr (%factors-of 'prime-omega n))))

(define-inline (prime-power n)
  (let ([factors (%factors-of 'prime-power n)])
    (and (= (length factors) 1) (car factors))))

(define-inline (prime-power? n) (= (length (%factors-of 'prime-power? n)) 1))

(define-inline (defactorize factors)
  (%expect 'defactorize [factors list?])
  (%expect-each 'defactorize factors %prime-and-exponent?)
  (for/product ([factor (in-list factors)]) (expt (car factor) (cadr factor))))

(define (%prime-and-exponent? value)
  (and (list? value) (= (length value) 2) (andmap natural? value)))

(define-inline (divisors n)
  (%expect 'divisors [n exact-integer?])
  (%divisors (abs n)))

(define (%divisors n)
  (sort (for/fold ([found (if (eq? n 0) '() '(1))]) ([factor (in-list (%factorize n))])
          (for*/list ([power (in-range (+ (cadr factor) 1))] [divisor (in-list found)])
            (* divisor (expt (car factor) power))))
        <))

(define-inline (divisor-sum n [power 1])
  (%expect 'divisor-sum [n natural?] [power natural?])
  (for/product ([factor (in-list (%factorize n))])
    (for/sum ([exponent (in-range (+ (cadr factor) 1))]) (expt (car factor) (* exponent power)))))

(define-inline (totient n)
  (for/fold ([result n]) ([factor (in-list (%factors-of 'totient n))])
    (- result (quotient result (car factor)))))

(define-inline (moebius-mu n)
  (for/product ([factor (in-list (%factors-of 'moebius-mu n))])
    (if (eq? (cadr factor) 1) -1 0)))

;; Roots and powers.

(define-inline (integer-root n degree)
  (%expect 'integer-root [n natural?] [degree exact-positive-integer?])
  (%integer-root n degree))

;; Newton's method, from above.
(define (%integer-root n degree)
  (if (>= degree (integer-length n))
      (min n 1)
      (let loop ([guess (expt 2 (ceiling (/ (integer-length n) degree)))])
        (let ([better (quotient (+ (* (- degree 1) guess) (quotient n (expt guess (- degree 1)))) degree)])
          (if (< better guess) (loop better) guess)))))

(define-inline (integer-root/remainder n degree)
  (let ([root (integer-root n degree)])
    (values root (- n (expt root degree)))))

(define-inline (perfect-square n)
  (%expect 'perfect-square [n natural?])
  (let ([root (integer-sqrt n)])
    (and (= (* root root) n) root)))

(define-inline (square-number? n) (and (perfect-square n) #t))

(define-inline (triangle-number n) (%expect 'triangle-number [n natural?]) (quotient (* n (+ n 1)) 2))
(define-inline (triangle-number? n) (%expect 'triangle-number? [n natural?]) (square-number? (+ (* 8 n) 1)))

;; Counting.

;; Multiplies halves, so that the factors of each product are of like size.
(define (%product-between low high)
  (cond
    [(> low high) 1]
    [(= low high) low]
    [else (let ([middle (quotient (+ low high) 2)])
            (* (%product-between low middle) (%product-between (+ middle 1) high)))]))

(define-inline (factorial n)
  (%expect 'factorial [n "Nonnegative-Fixnum" (and (fixnum? n) (>= n 0))])
  (%product-between 1 n))

(define-inline (%math/number-theory:permutations n chosen)
  (%expect 'permutations [n natural?] [chosen natural?])
  (if (> chosen n) 0 (%product-between (+ (- n chosen) 1) n)))

(define-inline (binomial n chosen)
  (%expect 'binomial [n natural?] [chosen natural?])
  (let ([fewer (min chosen (- n chosen))])
    (if (< fewer 0) 0 (quotient (%product-between (+ (- n fewer) 1) n) (%product-between 1 fewer)))))

(define-inline (multinomial n sizes)
  (%expect 'multinomial [n natural?] [sizes list?])
  (%expect-each 'multinomial sizes natural?)
  (if (= n (apply + sizes))
      (for/fold ([result (%product-between 1 n)]) ([size (in-list sizes)]) (quotient result (%product-between 1 size)))
      0))

(define-inline (fibonacci index)
  (%expect 'fibonacci [index natural?])
  (let-values ([(this next) (%fibonacci-pair index)]) this))

;; The numbers at `index` and after it, from those at half the index.
(define (%fibonacci-pair index)
  (if (eq? index 0)
      (values 0 1)
      (let*-values ([(a b) (%fibonacci-pair (quotient index 2))]
                    [(even odd) (values (* a (- (* 2 b) a)) (+ (* a a) (* b b)))])
        (if (even? index) (values even odd) (values odd (+ even odd))))))
