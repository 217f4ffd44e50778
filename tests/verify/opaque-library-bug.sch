;; expect: fails smallest
;; racket: no
;; flags: --model=paper
;; The bug: `(cadr (insert n` in place of `(car (insert n`.
(module ordered
  (provide [sorted? (any . -> . bool?)]
           [insert (int? (and/c (listof int?) sorted?) . -> . (and/c (nelistof int?) sorted?))]))
(module smallest
  (provide [smallest-with (int? (and/c (listof int?) sorted?) . -> . int?)])
  (require ordered)
  (define (smallest-with n xs) (cadr (insert n (insert (+ n 1) xs)))))
