#lang racket
;; expect: output
;; evaluator: no
;; `read` makes cycles through every kind of data, which are then no lists.
(define (from text) (read (open-input-string text)))
(for ([text '("#0=(a . #0#)" "#0=(#0#)" "(1 2 3 4 5 6 7 . #0=(8 9 . #0#))" "#0=#(1 #0#)" "#0=#&#0#" "#0=#hash((a . #0#))"
              "#0=(#1=(#0# . #1#) #2=#0# #2#)" "#0=(#hash((k . (#0#))))")])
  (define data (from text))
  (collect-garbage)
  (printf "~s ~a ~a\n" data (list? data) (equal? data (from (~s data)))))
(hash-ref (from "#hash((#0=(a . #0#) . found))") (from "#0=(a a . #0#)"))
(define letters (from "#0=(#\\a #\\b . #0#)"))
(define-syntax-rule (refuses? call ...) (list (with-handlers ([exn:fail:contract? (λ (e) #t)]) call #f) ...))
(refuses? (length letters) (list->string letters) (reverse letters) (contract (listof char?) letters 'maker 'user)
          (make-hash (from "#0=((a . 1) . #0#)")) (for ([letter (in-list letters)]) letter))
(take letters 5)
;;> #0=(a . #0#) #f #t
;;> #0=(#0#) #t #t
;;> (1 2 3 4 5 6 7 . #0=(8 9 . #0#)) #f #t
;;> #0=#(1 #0#) #f #t
;;> #0=#&#0# #f #t
;;> #0=#hash((a . #0#)) #f #t
;;> #0=(#1=(#0# . #1#) #0# #0#) #t #t
;;> #0=(#hash((k . (#0#)))) #t #t
;;> 'found
;;> '(#t #t #t #t #t #t)
;;> '(#\a #\b #\a #\b #\a)
