;; expect: proved
;; State is set up before the code that reads it runs.
(module m racket
  (define text #f)
  (define at #f)
  (define (skip-spaces!)
    (when (and (< at (string-length text)) (char=? (string-ref text at) #\space))
      (set! at (+ at 1))
      (skip-spaces!)))
  (define (indentation line)
    (set! text line)
    (set! at 0)
    (skip-spaces!)
    at)
  (provide (contract-out [indentation (-> string? natural?)])))
