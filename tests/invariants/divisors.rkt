#lang racket
;; expect: proved
;; Euclid's algorithm gives a common divisor; division and rounding are right.
(module m racket
  (define (my-gcd a b) (if (zero? b) a (my-gcd b (modulo a b))))
  (define (divides? d n) (zero? (modulo n d)))
  (define (divmod a b) (let loop ([q 0] [r a]) (if (< r b) (values q r) (loop (+ q 1) (- r b)))))
  (define (round-up n k) (* k (quotient (+ n k -1) k)))
  (define (times a b) (if (zero? b) 0 (+ a (times a (sub1 b)))))
  (provide (contract-out [my-gcd (->i ([a exact-positive-integer?] [b natural?])
                                      [g (a b)
                                         (and/c exact-positive-integer?
                                                (λ (g) (and (divides? g a) (divides? g b))))])]
                         [divmod (->i ([a natural?] [b exact-positive-integer?])
                                      (values [q natural?] [r (b) (integer-in 0 (- b 1))])
                                      #:post (a b q r) (= a (+ (* q b) r)))]
                         [round-up (->i ([n natural?] [k exact-positive-integer?])
                                        [r (n k) (λ (r) (and (>= r n) (< r (+ n k)) (divides? k r)))])]
                         [times (->i ([a natural?] [b natural?]) [r (a b) (=/c (* a b))])])))
