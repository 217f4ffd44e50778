#lang racket/base
;; Classes, literals and conventions for the macros of another module.
(require syntax/parse (for-template racket/base))
(provide binding arithmetic operators names)

(define-syntax-class binding
  #:description "a binding"
  (pattern [name:id value:expr])
  (pattern name:id #:with value #'#f))

(define-literal-set operators #:for-template (+ [times *]))

(define-syntax-class arithmetic
  #:literal-sets (operators)
  #:attributes (value)
  (pattern n:number #:attr value (syntax-e #'n))
  (pattern (+ part:operand ...) #:attr value (apply + (attribute part.value)))
  (pattern (times part:operand ...) #:attr value (apply * (attribute part.value))))

(define-syntax-class operand
  #:attributes (value)
  (pattern :arithmetic))

(define-conventions names [#rx"^name" id] [count nat])
