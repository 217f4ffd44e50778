;; expect: unsafe m
;; flags: --closed
;; A hidden value is captured by a new procedure under the same contract, whose call has other seals.
(module m racket
  (define (make earlier)
    (contract (parametric->/c (a) (-> a (values a any/c)))
              (λ (x) (values (if (null? earlier) x (car earlier)) (make (list x))))
              'm
              'client))
  (provide make))
(require 'm)
(define-values (one next) ((make '()) 1))
(next 2)
