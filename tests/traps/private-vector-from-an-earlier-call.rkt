#lang racket
;; expect: unsafe top
;; witness: (swap 10 '(5)) (swap 0 '())
;; What holds of a private field's vectors for one call's argument need not hold for the next call's.
(define (below? l n) (or (null? l) (and (< (car l) n) (below? (cdr l) n))))
(struct cell (v))
(define last #f)
(define (swap n l)
  (define old last)
  (set! last (cell (make-vector 1 l)))
  (if (cell? old) (vector-ref (cell-v old) 0) '()))
(provide (contract-out [swap (->i ([n exact-integer?] [l (n) (and/c (listof exact-integer?) (lambda (l) (below? l n)))]) [r (n) (lambda (r) (below? r n))])]))
