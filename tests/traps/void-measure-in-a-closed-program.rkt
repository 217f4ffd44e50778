#lang racket
;; expect: error car: contract violation
;; stdin: 0
;; A predicate that walks a list with `for-each` returns, so the code after it is reached.
(define (ok? l) (for-each (λ (x) (unless (symbol? x) (error "bad"))) l) #t)
(define/contract (f l) (-> ok? any) (car l))
(f (for/list ([i (read)]) 'a))
