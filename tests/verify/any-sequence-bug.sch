;; expect: fails m
;; The bug: the vectors may differ in length.
(module m racket
  (define (items sequence) (for/list ([item sequence]) item))
  (define (triples row) (vector-map list row row (vector 1)))
  (define (letters text) (sequence->list (in-string text)))
  (define (sizes table) (for/list ([(name size) table]) size))
  (define (optional c) (or/c c #f))
  (provide (contract-out [items (-> sequence? list?)]
                         [triples (-> vector? vector?)]
                         [letters (-> string? list?)]
                         [sizes (-> (hash/c symbol? natural?) (listof natural?))]
                         [optional (-> flat-contract? flat-contract?)])))
