#lang racket
;; A long chain of functions with one caller each, which inlining cuts into pieces.
;; expect: output
;; stdin: 3
;;> 2048
;;> 1024

;; Each step puts four functions in front of `last`, and the steps double eight times.
(define-syntax chain
  (syntax-rules ()
    [(_ () () name last) (define (name x) (last x))]
    [(_ () (step more ...) name last)
     (begin (define (one x) (add1 (last (add1 x))))
            (define (two x) (add1 (one (add1 x))))
            (define (three x) (add1 (two (add1 x))))
            (define (four x) (add1 (three (add1 x))))
            (chain () (more ...) name four))]
    [(_ (doubling more ...) (step ...) name last) (chain (more ...) (step ... step ...) name last)]))

(define start (read))
(define (finish x) (- x start))
(chain (1 2 3 4 5 6 7 8) (1) outer finish)
(outer start)

(let ()
  (chain (1 2 3 4 5 6 7) (1) inner finish)
  (inner start))
