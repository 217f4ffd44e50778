#lang racket
;; expect: proved
;; A list stays free of repeats.
(module m racket
  (define (distinct? xs) (or (null? xs) (and (not (member (car xs) (cdr xs))) (distinct? (cdr xs)))))
  (define set/c (and/c (listof symbol?) distinct?))
  (define (adjoin x xs) (if (member x xs) xs (cons x xs)))
  (define (without x xs)
    (cond [(null? xs) '()]
          [(eq? x (car xs)) (cdr xs)]
          [else (cons (car xs) (without x (cdr xs)))]))
  (provide (contract-out [adjoin (-> symbol? set/c set/c)] [without (-> symbol? set/c set/c)])))
