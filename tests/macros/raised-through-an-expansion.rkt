#lang racket
;; expect: output
;; What a macro raises reaches the macro that is expanding it as it is, and so does an escape.
(define-for-syntax leave #f)
(define-syntax (raises stx) (raise 5))
(define-syntax (leaves stx) (leave #''left))
(define-syntax (attempt stx)
  (let/ec escape
    (set! leave escape)
    (with-handlers ([number? (λ (number) #`#,number)])
      (local-expand (cadr (syntax-e stx)) 'expression '()))))
(list (attempt (+ 1 (raises))) (attempt (leaves)) (attempt 'plain))
(define-syntax (is-macro stx) #`#,(procedure? (syntax-local-value (cadr (syntax-e stx)) (λ () #f))))
(list (is-macro cond) (is-macro raises) (is-macro car))
;;> '(5 left plain)
;;> '(#t #t #f)
