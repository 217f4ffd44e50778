#lang racket/base
(require (for-syntax racket/base))
(provide (except-out (all-from-out racket/base) #%module-begin #%datum #%top)
         (rename-out [counted #%module-begin] [in-cents #%datum] [as-symbol #%top]))
(define-syntax-rule (counted form ...) (#%module-begin form ... (length '(form ...))))
(define-syntax (in-cents stx)
  (let ([datum (cdr (syntax->datum stx))]) #`(#%datum . #,(if (number? datum) (* 100 datum) datum))))
(define-syntax-rule (as-symbol . name) 'name)
