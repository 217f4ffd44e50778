#lang racket
;; A match expander binds the names that its use gives it, even in the module that defines it.
;; expect: output
(define-match-expander point
  (syntax-rules () [(_ x y) (vector 'point x y)])
  (syntax-rules () [(_ x y) (vector 'point x y)]))
(define-match-expander sandwich (syntax-rules () [(_ bread filling) (list bread filling bread)]))
(define-match-expander of-length (syntax-rules () [(_ n) (and items (app length n))]))

(define items 'outer)
(match (point 1 2) [(point a b) (+ a b)])
(match '((1 2 1) (3 4 3)) [(list (sandwich x y) ...) (list x y)])
(match '((1) (2 3)) [(list (of-length a) (of-length b)) (list a b items)])
(match-define (point left right) (point 3 4))
(match-let ([(or (point a _) (sandwich a _)) '(1 2 1)]) (list a left right))

;;> 3
;;> '((1 3) (2 4))
;;> '(1 2 outer)
;;> '(1 3 4)
