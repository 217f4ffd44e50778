;; expect: fails layers
;; The bug: `(- sum n)` in place of `(+ sum n)`.
(module layers racket
  (define (layers n k) (if (<= n 0) (k 0) (layers (- n 1) (λ (sum) (k (- sum n))))))
  (define (triangle n) (layers n (λ (sum) sum)))
  (provide (contract-out [triangle (-> exact-integer? natural?)])))
