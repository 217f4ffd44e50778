;; The forms that define macros, and those of modules, that are other forms in disguise.

(define-syntax-rule (define-for-syntax part ...) (begin-for-syntax (define part ...)))
(define-syntax-rule (define-values-for-syntax names value) (begin-for-syntax (define-values names value)))

(define-syntax-rule (letrec-syntax ([name transformer] ...) first more ...)
  (let () (define-syntax name transformer) ... (let () first more ...)))

(define-syntax-rule (letrec-syntaxes (binding ...) first more ...)
  (letrec-syntaxes+values (binding ...) () first more ...))

(define-syntax-rule (letrec-syntaxes+values ([macros transformers] ...) ([names value] ...) first more ...)
  (let () (define-syntaxes macros transformers) ... (define-values names value) ... (let () first more ...)))

(define-syntax-rule (#%stratified-body first more ...) (let () first more ...))

(define-syntax-rule (provide/contract clause ...) (provide (contract-out clause ...)))

;; The points of extension. Each value tells `%transformer-for` what it can do.

(define-syntax define-match-expander
  (syntax-rules ()
    [(_ name for-patterns) (define-match-expander name for-patterns #f)]
    [(_ name #:match for-patterns #:expression otherwise) (define-match-expander name for-patterns otherwise)]
    [(_ name for-patterns otherwise) (define-syntax name (%extension 'pattern for-patterns otherwise))]))

(define-syntax-rule (define-sequence-syntax name for-expressions for-clauses)
  (define-syntax name (%extension 'sequence for-clauses (%sequence-expression for-expressions))))

(define-syntax-rule (define-require-syntax part ...) (%define-extension require part ...))
(define-syntax-rule (define-provide-syntax part ...) (%define-extension provide part ...))

(define-syntax %define-extension
  (syntax-rules ()
    [(_ role (name . formals) first more ...) (%define-extension role name (λ formals first more ...))]
    [(_ role name transformer) (define-syntax name (%extension 'role transformer #f))]))

(define-syntax-rule (for/fold/derived original part ...) (for/fold part ...))
(define-syntax-rule (for*/fold/derived original part ...) (for*/fold part ...))
(define-syntax-rule (for/foldr/derived original part ...) (for/foldr part ...))
(define-syntax-rule (for*/foldr/derived original part ...) (for*/foldr part ...))
