;; expect: fails search
;; The bug: `(<= low high)` in place of `(< low high)`.
(module search racket
  (define (position v x)
    (let narrow ([low 0] [high (vector-length v)])
      (and (<= low high)
           (let* ([middle (quotient (+ low high) 2)] [y (vector-ref v middle)])
             (cond [(= y x) middle]
                   [(< y x) (narrow (+ middle 1) high)]
                   [else (narrow low middle)])))))
  (provide (contract-out [position (-> (vectorof real?) real? (or/c #f natural?))])))
