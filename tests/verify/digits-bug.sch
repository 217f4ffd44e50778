;; expect: unsafe m
;; The bug: `#\:` in place of `#\9`.
(module m racket
  (define (leading-digit text)
    (if (string=? text "")
        0
        (let ([first (string-ref text 0)])
          (if (char<=? #\0 first #\:) (- (char->integer first) 48) 0))))
  (provide (contract-out [leading-digit (-> string? (integer-in 0 9))])))
