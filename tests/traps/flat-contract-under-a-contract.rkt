#lang racket
;; expect: blame top
;; stdin: a
;; Wrapped, a flat contract is a plain predicate, so its wrapper cannot be dropped.
(define/contract ints? (-> any/c boolean?) (listof integer?))
(define/contract (f x) (-> ints? any) (+ 1 (car x)))
(f (list (read)))
