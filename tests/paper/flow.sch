;; expect: proved
;; Section 2.2: a test that failed refines the later branches, also inside a pair.
(module widths racket
  (define (width label cell)
    (cond [(and (exact-integer? label) (exact-integer? (car cell))) (+ label (car cell))]
          [(exact-integer? (car cell)) (+ (string-length label) (car cell))]
          [else 0]))
  (provide (contract-out [width (-> (or/c exact-integer? string?) pair? exact-integer?)])))
