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

;; No syntax object exists at run time, but a program may ask, and may raise a syntax error about plain data.

(define-inline (syntax? value) (%if-compile-time (%kernel syntax? value) #f))
(define-inline (identifier? value) (%if-compile-time (%kernel identifier? value) #f))

(define-inline (raise-syntax-error who message [whole #f] [part #f] [others '()] [suffix ""])
  (%expect 'raise-syntax-error
           [who "(or/c symbol? #f)" (or (not who) (symbol? who))] [message string?] [others list?] [suffix string?])
  (%if-compile-time
   (%raise-syntax-error who message whole part others suffix)
   (raise (exn:fail:syntax (%frozen (format "~a: ~a~a~a" (or who '?) message (%quoted-forms whole part) suffix)) (%place) '()))))

(define (%quoted-forms whole part)
  (string-append (if part (format "\n  at: ~.s" part) "") (if whole (format "\n  in: ~.s" whole) "")))

(define-syntax-rule (provide/contract clause ...) (provide (contract-out clause ...)))

;; The points of extension. Each value tells `%transformer-for` what it can do.

(define-syntax define-match-expander
  (syntax-rules ()
    [(_ name for-patterns) (define-match-expander name for-patterns #f)]
    [(_ name for-patterns for-legacy otherwise) (define-match-expander name for-patterns otherwise)]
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
