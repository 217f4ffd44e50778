#lang racket
;; expect: blame f
;; An inner or/c holds as a test if any of its choices does, which makes the outer one ambiguous.
(define/contract f (or/c (or/c (-> integer? any) (-> symbol? any)) (-> any/c any)) (λ (x) x))
(displayln 'accepted)
