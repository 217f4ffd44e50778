;; expect: proved
;; Comparing characters bounds their codes, and a string that is not "" has a first one.
(module m racket
  (define (leading-digit text)
    (if (string=? text "")
        0
        (let ([first (string-ref text 0)])
          (if (char<=? #\0 first #\9) (- (char->integer first) 48) 0))))
  (provide (contract-out [leading-digit (-> string? (integer-in 0 9))])))
