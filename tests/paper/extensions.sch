;; expect: proved
;; Section 4: structs, strings and functions of any number of arguments.
(module labels racket
  (struct label (text width))
  (define (join first . others)
    (let ([text (apply string-append (label-text first) (map label-text others))])
      (label text (string-length text))))
  (define label/c (struct/c label string? natural?))
  (provide (struct-out label) (contract-out [join (->* (label/c) #:rest (listof label/c) label/c)])))
