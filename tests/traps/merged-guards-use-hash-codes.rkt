#lang racket
;; expect: output
;; evaluator: no
;; stdin: 1
;; A predicate that uses up hash codes is not pure, so two guards with it do not merge.
(struct tag ())
(define (ok? x) (eq-hash-code (tag)) #t)
(define c (-> ok? integer?))
(define/contract f c (car (list (λ (x) (read)))))
(define/contract g c f)
(define before (eq-hash-code (tag)))
(g 1)
(- (eq-hash-code (tag)) before)
;;> 1
;;> 3
