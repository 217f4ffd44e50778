;; expect: fails orders
;; racket: no
;; The bug: `(= n 0) 0` in place of `(= n 0) 1`.
(module orders
  (provide [orders ((and/c int? (>=/c 0)) . -> . (and/c int? (>/c 0)))])
  (define (orders n) (if (= n 0) 0 (* n (orders (- n 1))))))
(require orders)
(orders •)
