#lang racket
;; expect: output
;; stdin: 1
;; Choosing a branch reads the vector through its guard, so two guards with that choice do not merge.
(define c (-> (or/c (vectorof integer?) (vectorof string?)) integer?))
(define/contract f c (car (list (λ (x) (read)))))
(define/contract g c f)
(define/contract v (vectorof (λ (x) (display "seen ") #t)) (vector 1))
(g v)
;;> seen seen seen seen 1
