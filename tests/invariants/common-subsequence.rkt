#lang racket
;; expect: proved
;; Each row of a table is one longer than a string.
(module m racket
  (define (lcs a b)
    (define n (string-length a))
    (define m (string-length b))
    (define t (build-vector (+ n 1) (λ (i) (make-vector (+ m 1) 0))))
    (define (at i j) (vector-ref (vector-ref t i) j))
    (for* ([i (in-range 1 (+ n 1))] [j (in-range 1 (+ m 1))])
          (vector-set! (vector-ref t i)
                       j
                       (if (char=? (string-ref a (- i 1)) (string-ref b (- j 1)))
                           (+ 1 (at (- i 1) (- j 1)))
                           (max (at (- i 1) j) (at i (- j 1))))))
    (at n m))
  (provide (contract-out [lcs (-> string? string? natural?)])))
