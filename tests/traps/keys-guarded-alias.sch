;; expect: unsafe m
;; witness: (require 'm) (define h (make-hash '((a . 1)))) (walk h h)
;; The module itself removes the key, through another name for the client's table.
(module m racket
  (define (walk table other) (for ([key (hash-keys table)]) (hash-remove! other key) (hash-ref table key)))
  (provide (contract-out [walk (-> (hash/c symbol? any/c) (and/c hash? (not/c immutable?)) any)])))
