;; expect: proved
;; A table has the key that was just found in it, or put there.
(module m racket
  (define seen (make-hash))
  (define (visits name) (if (hash-has-key? seen name) (hash-ref seen name) 0))
  (define (fresh! name)
    (hash-set! seen name 1)
    (hash-ref seen name))
  (provide (contract-out [visits (-> symbol? natural?)] [fresh! (-> symbol? natural?)])))
