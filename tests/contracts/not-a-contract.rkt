#lang racket
;; The form that was given something other than a contract is named.
;; expect: output
;; racket: no
;;> x: contract violation
;;> listof: contract violation
;;> ->i: contract violation
;;> recursive-contract: contract violation
;;> (#<procedure:flat-contract> #<contract>)

(define-syntax-rule (complaint body ...)
  (with-handlers ([exn:fail? (λ (failure) (displayln (car (string-split (exn-message failure) "\n"))))])
    body ...))

(define (pair a b) (cons a b))
(complaint (define/contract x pair 1) x)
(complaint (listof pair))
(complaint (define/contract (f n) (->i ([n any/c]) [result (n) pair]) n) (f 1))
(complaint (define/contract x (recursive-contract pair) 1) x)
(displayln (list (listof 0) (-> any/c)))
