;; expect: fails ranks
;; The bug: `(same 0)` in place of `(same 1)`.
(module ranks racket
  (define (same x) x)
  (define (in-order?) (let* ([low (same 0)] [high (same 0)]) (< low high)))
  (provide (contract-out [in-order? (-> #t)])))
