#lang racket
;; expect: blame supplier
;; A contract on a struct that is not flat is chosen by the struct's type alone.
(struct point (x y))
(contract-first-order-passes? (struct/c point integer? (-> any)) (point "a" 1))
(contract-first-order-passes? (struct/c point integer? integer?) (point "a" 1))
(contract (first-or/c (struct/dc point [x integer?] [y (x) (>/c x)]) any/c) (point 1 0) 'supplier 'user)
;;> #t
;;> #f
