;; expect: unsafe m
;; witness: (require 'm) (define h (make-hash '((a . 1)))) (walk h (λ () (hash-clear! h)))
;; A client's table under `hash/c` may lose a key between the listing and the lookup.
(module m racket
  (define (walk table step) (for ([key (hash-keys table)]) (step) (hash-ref table key)))
  (provide (contract-out [walk (-> (hash/c symbol? any/c) (-> any) any)])))
