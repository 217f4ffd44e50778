#lang racket
;; expect: blame top
;; stdin: 3
;; What a predicate said of a list ends when a byte string in it changes.
(define b (make-bytes 1 0))
(define (same? l) (cond [(null? l) #t] [(equal? (car l) '(#"\0")) (same? (cdr l))] [else #f]))
(define (fill n) (if (= n 0) '() (cons (list (make-bytes 1 (if (> n 100) 1 0))) (fill (- n 1)))))
(define/contract (use l) (-> same? any) 'accepted)
(define n (read))
(when (exact-positive-integer? n)
  (let ([l (fill n)])
    (when (same? l)
      (bytes-set! (caar l) 0 1)
      (displayln (use l)))))
