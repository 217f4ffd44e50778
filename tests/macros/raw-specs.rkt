#lang racket/base
;; `#%require`, `#%provide`, and the lifts that take their specs.
;; expect: output
(module parts racket/base
  (#%require (prefix a: "lib/animals.rkt") (for-syntax racket/base))
  (#%provide (rename one uno) (protect two) (prefix-all-defined-except p: one two) (all-from-except "lib/animals.rkt" a:ant)
             (for-syntax four))
  (define-values (one two three) (values 1 2 3))
  (define-for-syntax four 4)
  (define-syntax (define-public form)
    (syntax-case form ()
      [(_ name value) (begin (syntax-local-lift-provide #'name) #'(define name value))]))
  (define-public five 5))

(#%require (all-except 'parts two) (rename 'parts dos two) (only racket/list second) (for-syntax racket/base)
           (just-meta 0 (prefix-all-except z: "lib/animals.rkt" ant)))
(define-syntax (fourth form) #`#,four)
(list uno dos p:three a:tuna (fourth) five z:tuna (second '(1 2)))

(define-syntax (lifted-ant form) (syntax-local-lift-require #'(only "lib/animals.rkt" ant) #'ant))
(+ 1 (lifted-ant))

;;> '(1 2 3 1 4 5 1 2)
;;> 5
