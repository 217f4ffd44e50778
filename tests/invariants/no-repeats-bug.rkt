#lang racket
;; expect: unsafe m
;; As no-repeats.rkt, with `(if (and (pair? xs) (member x (cdr xs))) xs` for `(if (member x xs) xs`.
(module m racket
  (define (distinct? xs) (or (null? xs) (and (not (member (car xs) (cdr xs))) (distinct? (cdr xs)))))
  (define set/c (and/c (listof symbol?) distinct?))
  (define (adjoin x xs) (if (and (pair? xs) (member x (cdr xs))) xs (cons x xs)))
  (define (without x xs)
    (cond [(null? xs) '()]
          [(eq? x (car xs)) (cdr xs)]
          [else (cons (car xs) (without x (cdr xs)))]))
  (provide (contract-out [adjoin (-> symbol? set/c set/c)] [without (-> symbol? set/c set/c)])))
