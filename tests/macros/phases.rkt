#lang racket/base
;; expect: output
;; Each phase has its own bindings, and each module its own compile-time state.
(module shared racket
  (provide (contract-out [square (-> number? number?)]) (struct-out point))
  (struct point (x y))
  (define (square n) (* n n)))
(require "lib/tally.rkt" 'shared (for-syntax racket/base "lib/writer.rkt" 'shared) (for-meta 2 racket/base)
         (for-label racket/gui))
(define early (next-number))
(define-syntax first-given (numbers-given))
(require "lib/tallied.rkt")
(list theirs early (next-number))

(define meaning 'run-time)
(define-for-syntax meaning 'compile-time)
(define-syntax (both stx) #`(list meaning '#,meaning))
(both)

(define-syntax (twice stx) (doubled (cadr (syntax->list stx))))
(let ([double 'mine] [value 4]) (twice value))

(define-syntax (squared stx) #`(list #,(square (point-y (point 1 5))) (square (point-x (point 3 4)))))
(squared)

;; A macro may call what its module defines further down.
(define-syntax (uses-later stx) (later))
(define-for-syntax (later) #''later)
(uses-later)

(begin-for-syntax
  (define-syntax (level stx) #`#,(syntax-local-phase-level)))
(define-syntax (levels stx) #`'#,(list (syntax-local-phase-level) (level)))
(levels)

(define-syntaxes (one two) (values (λ (stx) #'1) (λ (stx) #'2)))
(list one (two))
(let () (local-require (only-in racket/list first)) (first '(local)))
;;> doubling runs once
;;> '((1 2) 1 2)
;;> '(run-time compile-time)
;;> 8
;;> '(25 9)
;;> 'later
;;> '(0 1)
;;> '(1 2)
;;> 'local
