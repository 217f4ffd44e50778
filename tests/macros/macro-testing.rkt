#lang racket/base
;; `syntax/macro-testing` turns a fault at compile time into an exception at run time.
;; expect: output
(require syntax/macro-testing (for-syntax racket/base))

(define-syntax (needs-name form)
  (syntax-case form ()
    [(_ name) (identifier? #'name) #''name]
    [(_ 0) (error 'needs-name "broken")]
    [(_ other) (raise-syntax-error #f "expected a name" form #'other)]))

(define-syntax-rule (outcome pattern expression)
  (with-handlers ([exn:fail? (λ (e) (list (exn:fail:syntax? e) (regexp-match? pattern (exn-message e))))])
    expression))

(outcome "" (convert-syntax-error (needs-name a)))
(outcome #rx"^needs-name: expected a name" (convert-syntax-error (needs-name 1)))
(outcome #rx"needs-name: broken" (convert-compile-time-error (needs-name 0)))
(outcome #rx"nowhere" (convert-compile-time-error (let ([x 1]) (nowhere x))))
(outcome #rx"if" (convert-syntax-error (if 1 2)))
(outcome #rx"car" (phase1-eval (car 1)))
(let ([x 2]) (convert-compile-time-error (+ x 1)))
(phase1-eval (list 'a (* 6 7)) #:quote quasiquote #:catch? #f)

(define-for-syntax uses 0)
(define-syntax (counted form) (set! uses (+ uses 1)) #`#,uses)
(convert-compile-time-error (counted))

;;> 'a
;;> '(#t #t)
;;> '(#f #t)
;;> '(#t #t)
;;> '(#t #t)
;;> '(#f #t)
;;> 3
;;> '(a 42)
;;> 1
