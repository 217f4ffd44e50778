;; expect: fails walker
;; racket: no
;; The bug: `(≥ n -2)` in place of `(≥ n 0)`.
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
  (define (walk n) (if (≥ n -2) (step-from n (climb n)) 1)))
