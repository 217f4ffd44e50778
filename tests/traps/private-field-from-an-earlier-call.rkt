#lang racket
;; expect: unsafe top
;; witness: (swap 10 '(5)) (swap 0 '())
;; What holds of a private field for one call's argument need not hold for the next call's.
(define (below? l n) (or (null? l) (and (< (car l) n) (below? (cdr l) n))))
(struct cell (items tag) #:mutable)
(define last #f)
(define (swap n l)
  (define old last)
  (set! last (cell l 0))
  (if (cell? old) (cell-items old) '()))
(provide (contract-out [swap (->i ([n exact-integer?] [l (n) (and/c (listof exact-integer?) (lambda (l) (below? l n)))]) [r (n) (lambda (r) (below? r n))])]))
