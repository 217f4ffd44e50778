;; expect: fails m
;; The bug: `read` in place of `read-char`.
(module m racket
  (define (widths text)
    (for/list ([line (in-lines (open-input-string text))] [number (in-naturals)])
      (+ number (string-length line))))
  (define (codes text)
    (for/list ([item (in-port read (open-input-string text))]) (char->integer item)))
  (provide (contract-out [widths (-> string? (listof natural?))] [codes (-> string? (listof natural?))])))
