;; expect: fails m
;; The bug: an empty line leaves the position unset.
(module m racket
  (define text #f)
  (define at #f)
  (define (skip-spaces!)
    (when (and (< at (string-length text)) (char=? (string-ref text at) #\space))
      (set! at (+ at 1))
      (skip-spaces!)))
  (define (indentation line)
    (set! text line)
    (unless (equal? line "") (set! at 0))
    (skip-spaces!)
    at)
  (provide (contract-out [indentation (-> string? natural?)])))
