;; expect: fails stack
;; The only way to a stack is through the module's own functions.
(module stack racket
  (struct stack (items))
  (define (fresh) (stack '()))
  (define (push s x) (stack (cons x (stack-items s))))
  (define (third-item s) (if (< (length (stack-items s)) 2) #f (caddr (stack-items s))))
  (provide (contract-out [fresh (-> stack?)] [push (-> stack? any/c stack?)] [third-item (-> stack? any/c)])))
