#lang racket
;; expect: output
;; evaluator: no
;; A weak table does not keep its keys alive.
(define seen (make-weak-hasheq))
(for ([i 20000]) (hash-set! seen (make-vector 1000 i) i))
(collect-garbage)
(< (hash-count seen) 10)
;;> #t
