;; expect: error no value found for key
;; An impersonator looks up another key than the one that it listed.
(define table (make-hash))
(hash-set! table 'a (vector "one"))
(define other
  (impersonate-hash table (λ (t key) (values 'b (λ (t key value) value))) (λ (t key value) (values key value))
                    (λ (t key) key) (λ (t key) key)))
(for ([key (hash-keys other)]) (displayln (string-length (vector-ref (hash-ref other key) 0))))
