#lang racket
;; expect: error car: contract violation
;; stdin: 5
;; The predicate changes its answer when the string that serves as a contract does.
(define s (string-copy "a"))
(define c (and/c s))
(define (p v) (let loop ([l v]) (if (pair? l) (loop (cdr l)) (c "b"))))
(define x (list (read)))
(when (p x) (exit 0))
(string-set! s 0 #\b)
(when (p x) (car (car x)))
