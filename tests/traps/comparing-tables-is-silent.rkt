#lang racket
;; expect: output
;; racket: no
;; evaluator: no
;; Comparing tables looks up their keys, and uses up no hash code for a part that has none.
(struct node ())
(define key (vector 0))
(define tables (for/list ([_ 2]) (make-hash (list (cons key 1)))))
(vector-set! key 0 (node))
(define/contract (f table) (-> (λ (table) (or (equal? table (car tables)) (hash? table))) any) (void))
(define before (eq-hash-code (node)))
(f (cadr tables))
(- (eq-hash-code (node)) before)
;;> 1
