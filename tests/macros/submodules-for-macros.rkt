#lang racket/base
;; expect: output
;; A submodule may serve only macros, and a language may add a submodule of its own.
(module helpers racket/base
  (require (for-template racket/base))
  (provide doubled)
  (define (doubled expression) #`(* 2 #,expression)))
(module language racket
  (provide (except-out (all-from-out racket) #%module-begin) (rename-out [with-extra #%module-begin]))
  (define-syntax-rule (with-extra form ...) (#%module-begin form ... (module+ extra (displayln "extra")))))
(module user (submod ".." language) 'user)
(require (for-syntax racket/base 'helpers) (submod "." user extra) racket/match)
(define-syntax (twice stx) (doubled (cadr (syntax-e stx))))
(twice 4)

(struct point (x y))
(define-syntax place (syntax-local-value #'point))
(match (place 1 2) [(struct place (x y)) (list y x)])
;;> 'user
;;> extra
;;> 8
;;> '(2 1)
