;; expect: fails queue
;; The callback must call the module again.
(module queue racket
  (define items '(1))
  (define (clear!) (set! items '()))
  (define (peek notify) (if (pair? items) (begin (notify) (car items)) 0))
  (provide (contract-out [clear! (-> void?)] [peek (-> (-> any) any/c)])))
