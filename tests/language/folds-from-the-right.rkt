#lang racket
;; expect: output
;; `for/foldr` and `for/stream` take every kind of clause.
(stream->list (for/stream ([i (in-naturals)] #:break (= i 3)) i))
(stream->list (for/stream ([i 5]) (define twice (* 2 i)) #:final (= i 2) twice))
(stream->list (for*/stream ([i 3] #:do [(define j (* 10 i))] [k 2] #:unless (= i 1)) (+ j k)))
(stream->list (for*/stream ([i 3] #:final (= i 1) [k 2]) (list i k)))
(stream->list (for/stream ([(key value) (hash 1 2)] [i (in-naturals)]) (list key value i)))
(define evens (for/stream ([i (in-naturals)] #:when (even? i)) (display i) i))
(stream-ref evens 3)
(for/foldr ([all '()] [sum 0] #:result (cons sum all)) ([i 5]) #:break (= i 3) (values (cons i all) (+ i sum)))
(for*/foldr ([all (begin (display "end ") '())]) ([i 2] #:do [(display i)] [j 2]) (display j) (cons (list i j) all))
(for/foldr ([rest '()] #:delay) ([i (in-naturals)]) (if (= i 3) '() (cons i (force rest))))
(for/foldr ([a 0] [b 1] #:delay #:result (force b)) ([i 3]) (values (force b) (+ (force a) (force b))))
(for/foldr ([rest 'end] #:delay-as later #:delay-with thunk) ([i 2]) (list i (later)))
;; A `#:final` ends the loop only after an iteration that reaches the body.
(for/list ([i 5] #:final (= i 2) #:when (odd? i)) i)
(for*/list ([i 3] #:final (= i 1) [j (if (= i 1) 0 2)]) (list i j))
(for*/list ([i 4] #:final (= i 1) [j 3] #:when (= j 1)) (list i j))
(for*/foldr ([all '()]) ([i 3] #:final (= i 1) [j (if (= i 1) 0 2)]) (cons (list i j) all))
(with-handlers ([exn:fail:syntax? exn-message]) (raise-syntax-error 'parse "no operator" '(1 2) 1))
(map syntax? '(a 1))
;;> '(0 1 2)
;;> '(0 2 4)
;;> '(0 1 20 21)
;;> '((0 0) (0 1) (1 0))
;;> '((1 2 0))
;;> 66
;;> '(3 0 1 2)
;;> 01end 1010'((0 0) (0 1) (1 0) (1 1))
;;> '(0 1 2)
;;> 3
;;> '(0 (1 end))
;;> '(1 3)
;;> '((0 0) (0 1) (2 0) (2 1))
;;> '((0 1) (1 1))
;;> '((0 0) (0 1) (2 0) (2 1))
;;> "parse: no operator\n  at: 1\n  in: (1 2)"
;;> '(#f #f)
