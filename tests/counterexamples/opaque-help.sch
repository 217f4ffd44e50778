;; expect: fails average
;; racket: no
;; The opaque module keeps its contract, and still brings the fault about.
(module census (provide [population (-> (and/c int? (>=/c 0)))]))
(module average
  (provide [per-head (int? . -> . num?)])
  (require census)
  (define (per-head total) (/ total (population))))
