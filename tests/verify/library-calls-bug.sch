;; expect: fails words
;; The bug: `(listof string?)` in place of `(non-empty-listof string?)`.
(module words racket
  (define (lengths ws) (map string-length (filter string? ws)))
  (define (longest ws) (foldl max 0 (lengths ws)))
  (define (mean-length ws) (/ (apply + (lengths ws)) (length ws)))
  (provide (contract-out [longest (-> list? natural?)]
                         [mean-length (-> (listof string?) (>=/c 0))])))
