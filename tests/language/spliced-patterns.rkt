#lang racket
;; expect: output
;; A pattern that is spliced in last matches the whole rest, and one before others is a list of patterns.
(match '(+ x 0) [`(+ ,@(? list? rest)) rest])
(match '(+ x 0) [`(+ ,@(app length count)) count])
(match '(+) [`(+ ,@(and rest (not '()))) rest] [_ 'empty])
(match '(+ x . 0) [`(+ ,@rest) rest])
(match '(+ x 0 1) [`(,@'(+) ,@`(,a ,b) ,@(cons c '()) . ,end) (list a b c end)])
;;> '(x 0)
;;> 2
;;> 'empty
;;> '(x . 0)
;;> '(x 0 1 ())
