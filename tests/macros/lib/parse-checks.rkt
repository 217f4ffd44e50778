#lang racket/base
;; `(parsed input option ... clause ...)` prints what `syntax-parse` gives inside a macro, or the error that it raises.
(require (for-syntax racket/base syntax/parse))
(provide parsed)

(begin-for-syntax
  (define (plain value)
    (cond [(syntax? value) (syntax->datum value)]
          [(list? value) (map plain value)]
          [else value]))
  (define (outcome thunk)
    (with-handlers ([exn:fail? (λ (e) (regexp-replace* #rx"^[^ ]*:[0-9]+: |\n    location: [^\n]*" (exn-message e) ""))])
      (format "~s" (plain (thunk))))))

(define-syntax-rule (parsed input part ...)
  (let-syntax ([run (λ (use) #`(displayln #,(outcome (λ () (syntax-parse (quote-syntax input) part ...)))))])
    (run)))
