#lang racket
;; expect: error car: contract violation
;; stdin: 1 2
;; One value is two arguments, and the function learns something of only the first.
(define (starts-well? tries first second)
  (cond [(> tries 0) (starts-well? (- tries 1) first second)]
        [else (and (pair? first) (integer? (car first)) (pair? second))]))
(define tries (read))
(define items (list (read)))
(when (and (exact-integer? tries) (starts-well? tries items items))
  (displayln (car (car items))))
