;; expect: fails widths
;; The bug: `[(integer? (car cell)) (+ (s` in place of `[(exact-integer? (car cell)) (+ (s`.
(module widths racket
  (define (width label cell)
    (cond [(and (exact-integer? label) (exact-integer? (car cell))) (+ label (car cell))]
          [(integer? (car cell)) (+ (string-length label) (car cell))]
          [else 0]))
  (provide (contract-out [width (-> (or/c exact-integer? string?) pair? exact-integer?)])))
