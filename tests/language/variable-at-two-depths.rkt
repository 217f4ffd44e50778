#lang racket
;; expect: output
;; Each mention of a pattern variable is repeated by the ellipses nearest to it.
(define-syntax-rule (each-with-all x ...) '((x (x ...)) ...))
(each-with-all 1 2)
(define-syntax-rule (rows (x ...) ...) '(((x ...) (x ... ...)) ...))
(rows (a b) (c))
;;> '((1 (1 2)) (2 (1 2)))
;;> '(((a b) (a b c)) ((c) (a b c)))
