;; expect: proved
;; racket: no
;; Section 3.8: a recursion on an unknown number ends.
(module orders
  (provide [orders ((and/c int? (>=/c 0)) . -> . (and/c int? (>/c 0)))])
  (define (orders n) (if (= n 0) 1 (* n (orders (- n 1))))))
(require orders)
(orders •)
