;; expect: proved
;; racket: no
;; Section 2.3: a chain of dependent contracts on an opaque function.
(module bounds
  (provide [above (int? . -> . (any . -> . bool?))])
  (define (above floor) (λ (n) (and (int? n) (> n floor)))))
(module stairs
  (provide [climb ([start : int?] . -> . ([step : (above start)] . -> . (above step)))])
  (require bounds))
(module walker
  (provide [walk (int? . -> . (above 0))])
  (require bounds stairs)
  (define (step-from n go) (go (+ n 1)))
  (define (walk n) (if (≥ n 0) (step-from n (climb n)) 1)))
