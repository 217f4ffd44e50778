;; expect: proved
;; What comes out of the function is what its own call hid.
(module m racket
  (define (each f items) (if (null? items) '() (cons (f (car items)) (each f (cdr items)))))
  (provide (contract-out [each (parametric->/c (a b) (-> (-> a b) (listof a) (listof b)))])))
