;; expect: fails twice
;; The client's function must answer differently for one argument.
(module twice racket
  (define (first-of get) (if (pair? (get)) (car (get)) 0))
  (provide (contract-out [first-of (-> (-> list?) any/c)])))
