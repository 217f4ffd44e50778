;; expect: fails sizes
;; The bug: `(string? x)` in place of `(or (string? x) (symbol? x))`.
(module sizes racket
  (define (texty? x) (string? x))
  (define (size x extra)
    (cond [(and (real? x) (real? (car extra))) (+ x (car extra))]
          [(not (texty? x)) x]
          [(symbol? x) 1]
          [else (string-length x)]))
  (provide (contract-out [size (-> (or/c real? string? symbol?) pair? real?)])))
