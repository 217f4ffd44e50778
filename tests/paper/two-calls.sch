;; expect: proved
;; Section 3.8: two calls of one function keep their results apart.
(module ranks racket
  (define (same x) x)
  (define (in-order?) (let* ([low (same 0)] [high (same 1)]) (< low high)))
  (provide (contract-out [in-order? (-> #t)])))
