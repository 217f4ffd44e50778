#lang racket
;; Programs print the messages of the errors that they catch, so the common ones are Racket's in full.
(require "lib/probe.rkt")

(struct point (x y))
(define (two a b) a)

(try/messages
 (error "plain") (error "text:" 1 "s" 'a) (error 'who "~a and ~s" "a" "b") (error 'who) (error 'who "~a")
 (raise-user-error 'who "bad ~a" 1) (raise-user-error "bad" 1)
 (raise-argument-error 'who "pair?" 1) (raise-argument-error 'who "pair?" 1 'a "b" 3) (raise-result-error 'who "pair?" 1)
 (raise-arguments-error 'who "it broke" "first" 1 "second" '(a)) (raise-type-error 'who "pair" 1)
 (raise-mismatch-error 'who "no good: " 'a) (raise-range-error 'who "vector" "" 5 #(1) 0 0)
 (raise (exn:fail "made" (current-continuation-marks))) (continuation-mark-set? (current-continuation-marks))
 (car 1) (cdr '()) (cadr '(1)) (first '()) (rest 1) (second '(1)) (last '()) (length 1) (reverse 1) (append 1 '(2))
 (list-ref '(1) 2) (list-ref '() 0) (list-tail '(1) 2) (take '(1) 2) (map car 1) (map + '(1) '(1 2)) (filter 1 '())
 (apply + 1) (assoc 1 '(1)) (member 1 2) (sort '(1 a) <)
 (+ 1 'a) (- "a") (* 2 #f) (< 1 'a) (= 'a 1) (add1 'a) (zero? 'a) (even? 1.5) (sqrt 'a) (max 1 'a) (abs 'a)
 (/ 1 0) (quotient 1 0) (remainder 1 0) (modulo 1 0) (modulo 1.5 1) (inexact->exact +nan.0) (exact-round +inf.0)
 (vector-ref (vector 1 2) 2) (vector-ref (vector) 0) (vector-ref '(1) 0) (vector-set! #(1) 0 1)
 (unbox 1) (string-ref "abc" 3) (string-ref "" 0) (substring "abc" 2 1) (substring "abc" 4) (substring "abc" 1 5)
 (string-append "a" 1) (string-length 1) (string->symbol 1) (symbol->string "a") (string->number 1) (number->string 'a)
 (string-upcase 1) (char-upcase "a") (string=? "a" 1) (string-join '(1)) (integer->char -1) (bytes-ref #"a" 1)
 (hash-ref (hash) 'k) (hash-update (hash) 1 add1)
 (point-x 1) (apply two '(1)) (apply point '(1)) (apply car '(1 2)) (apply 5 '()) (format "~a") (random 0)
 (match 1 [2 3]))
