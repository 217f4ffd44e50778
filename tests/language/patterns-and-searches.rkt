#lang racket
;; expect: output
;; The expressions in a pattern do not see its variables, and a clause that fails late resumes its search.
(define x 5)
(match '(1 . 5) [(cons x (== x)) (list 'outer x)] [_ 'inner])
(match '(1 (2 3)) [(list first (app first y)) (list first y)])
(match-let ([x 1] [(== x) 5]) x)
(match 1 [(app displayln _) 'called])
(match '(1 2 3) [(list _ ... a _ ...) #:when (even? a) a] [_ 'no])
(match '(1 2) [(list-no-order a b) (=> fail) (if (> a b) (list a b) (fail))] [_ 'no])
(match '((1 2) 2) [(list (list-no-order a _) a) a] [_ 'no])
(match '((1 2) (4 3)) [(list (list-no-order (? even? e) o) ...) (list e o)])
(match-define (list-no-order (? symbol? name) size) '(3 a))
(list name size)
(for/vector #:length 3 ([i '(7 8 9 10)]) #:break (= i 9) i)
(for/lists (items) ([i 5]) (define twice (* 2 i)) #:break (= i 2) twice)
;;> '(outer 1)
;;> '(1 2)
;;> 1
;;> 1
;;> 'called
;;> 2
;;> '(2 1)
;;> 2
;;> '((2 4) (1 3))
;;> '(a 3)
;;> '#(7 8 0)
;;> '(0 2)
