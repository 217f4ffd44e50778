#lang racket
;; expect: error given: 5
;; stdin: 5
;; What `->i` shows of a missing argument can be passed on like any other value.
(define u #f)
(define/contract (leak [a 1]) (->i () ([a any/c]) #:pre (a) (begin (set! u a) #t) any) 0)
(leak)
(define/contract (f [a 1] [b 2]) (->* () (any/c any/c) any) (car b))
(f u (read))
;;> 0
