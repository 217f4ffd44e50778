;; expect: unsafe m
;; The bug: `(car items)` in place of `(f (car items))`.
(module m racket
  (define (each f items) (if (null? items) '() (cons (car items) (each f (cdr items)))))
  (provide (contract-out [each (parametric->/c (a b) (-> (-> a b) (listof a) (listof b)))])))
