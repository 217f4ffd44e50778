#lang racket
;; Strings, byte strings and regular expressions that are written alike are one object.
;; expect: output
;;> '(#t #t #t #t)
;;> '(("b") 1 #t #t)
;;> '(#f #f #f #f)

(define (tag) "a")
(list (eq? (tag) "a") (eq? #"a" #"a") (eq? #rx"a" #rx"a") (eq? 100000000000000000000 100000000000000000000))
(list (memq "b" '("a" "b"))
      (hash-ref (hasheq "k" 1) "k" #f)
      (eq? (cdr '(1 . "a")) (vector-ref '#("a") 0))
      (eq? (unbox '#&#"a") #"a"))
(list (eq? (tag) (string #\a)) (eq? "a" "b") (eq? #rx"a" #px"a") (eq? "a" #"a"))
