;; expect: fails labels
;; The bug: `(map label-width others)` in place of `(map label-text others)`.
(module labels racket
  (struct label (text width))
  (define (join first . others)
    (let ([text (apply string-append (label-text first) (map label-width others))])
      (label text (string-length text))))
  (define label/c (struct/c label string? natural?))
  (provide (struct-out label) (contract-out [join (->* (label/c) #:rest (listof label/c) label/c)])))
