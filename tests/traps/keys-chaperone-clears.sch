;; expect: error no value found for key
;; A chaperone empties its table during the lookup.
(define table (make-hash))
(hash-set! table 'a (vector "one"))
(define other
  (chaperone-hash table (λ (t key) (hash-clear! t) (values key (λ (t key value) value))) (λ (t key value) (values key value))
                  (λ (t key) key) (λ (t key) key)))
(for ([key (hash-keys other)]) (displayln (string-length (vector-ref (hash-ref other key) 0))))
