#lang racket
;; expect: output
;; A contract that wraps the elements of immutable data gives immutable data.
(define step/c (-> integer? integer?))
(define/contract a-box (box/c step/c) (box-immutable add1))
(define/contract a-vector (vectorof step/c) (vector-immutable add1))
(define/contract a-table (hash/c symbol? step/c) (hash 'up add1))
(displayln (map immutable? (list a-box a-vector a-table)))
(displayln (list ((unbox a-box) 1) ((vector-ref a-vector 0) 2) ((hash-ref a-table 'up) 3)))
;;> (#t #t #t)
;;> (2 3 4)
