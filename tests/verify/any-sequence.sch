;; expect: proved
;; The checks inside the library are not left to its user.
(module m racket
  (define (items sequence) (for/list ([item sequence]) item))
  (define (triples row) (vector-map list row row row))
  (define (letters text) (sequence->list (in-string text)))
  (define (sizes table) (for/list ([(name size) table]) size))
  (define (optional c) (or/c c #f))
  (provide (contract-out [items (-> sequence? list?)]
                         [triples (-> vector? vector?)]
                         [letters (-> string? list?)]
                         [sizes (-> (hash/c symbol? natural?) (listof natural?))]
                         [optional (-> flat-contract? flat-contract?)])))
