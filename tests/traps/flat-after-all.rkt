#lang racket
;; expect: error car: contract violation
;; stdin: #t 5
;; racket: no
;; A contract that turns out to be flat does not run again for the condition.
(define seen (box #f))
(define (once? x) (if (unbox seen) (raise 'twice) (begin (set-box! seen #t) #t)))
(define c (and/c (if (read) once? (-> any/c any)) any/c))
(define/contract (f x) (->i ([x c]) #:pre (x) #t any) (car x))
(displayln (f 5))
