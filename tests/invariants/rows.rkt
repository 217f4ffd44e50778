#lang racket
;; expect: proved
;; Each row of a table has the same length.
(module m racket
  (define (lcs a b)
    (define n (string-length a))
    (define m (string-length b))
    (define t (build-vector (+ n 1) (λ (_) (make-vector (+ m 1) 0))))
    (for* ([i (in-range n)] [j (in-range m)])
      (vector-set! (vector-ref t (+ i 1))
                   (+ j 1)
                   (if (char=? (string-ref a i) (string-ref b j))
                       (+ 1 (vector-ref (vector-ref t i) j))
                       (max (vector-ref (vector-ref t i) (+ j 1)) (vector-ref (vector-ref t (+ i 1)) j)))))
    (vector-ref (vector-ref t n) m))
  (provide (contract-out [lcs (-> string? string? natural?)])))
