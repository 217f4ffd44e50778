;; expect: proved
;; A pattern tells which groups take part, and which are numerals.
(module m racket
  (define (minutes time)
    (match time
      [(regexp #px"^(\\d+):(\\d\\d)$" (list _ hours rest)) (+ (* 60 (string->number hours)) (string->number rest))]
      [_ #f]))
  (define (initials name)
    (for/list ([word (in-list (string-split name))]) (string-ref word 0)))
  (define (frozen name) (string->immutable-string name))
  (provide (contract-out [minutes (-> string? (or/c #f natural?))]
                         [initials (-> string? (listof char?))]
                         [frozen (-> string? immutable?)])))
