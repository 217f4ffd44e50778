#lang racket
;; expect: output
;; evaluator: no
;; Wrapping the values of an immutable table keeps the order of keys that have one hash.
(define/contract table (hash/c any/c (or/c symbol? (-> integer? integer?))) (hash 97 add1 #\a 'x))
(hash-keys table)
;;> '(97 #\a)
