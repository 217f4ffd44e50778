#lang racket
;; expect: error car: contract violation
;; stdin: 5
;; The predicate changes its answer once `later` is defined.
(define (p v)
  (let loop ([l v]) (if (pair? l) (loop (cdr l)) (with-handlers ([(λ (e) #t) (λ (e) #f)]) later))))
(define x (list (read)))
(when (p x) (exit 0))
(define later #t)
(when (p x) (displayln (car (car x))))
