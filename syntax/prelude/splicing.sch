;; `racket/splicing`, on the expander's `%splicing`.

(define-syntax-rule (splicing-local (definition ...) form ...) (%splicing (definition ...) () form ...))
(define-syntax-rule (splicing-syntax-parameterize (setting ...) form ...) (%splicing () (setting ...) form ...))

(define-syntax-rule (splicing-letrec-syntaxes+values ([macros transformers] ...) ([names value] ...) form ...)
  (splicing-local ((define-syntaxes macros transformers) ... (define-values names value) ...) form ...))

(define-syntax-rule (splicing-letrec ([name value] ...) form ...)
  (splicing-local ((define name value) ...) form ...))

(define-syntax-rule (splicing-letrec-values (binding ...) form ...)
  (splicing-letrec-syntaxes+values () (binding ...) form ...))

(define-syntax-rule (splicing-letrec-syntax ([name transformer] ...) form ...)
  (splicing-local ((define-syntax name transformer) ...) form ...))

(define-syntax-rule (splicing-letrec-syntaxes (binding ...) form ...)
  (splicing-letrec-syntaxes+values (binding ...) () form ...))

(define-syntax-rule (splicing-let ([name value] ...) form ...)
  (splicing-let-values ([(name) value] ...) form ...))

(define-syntax-rule (splicing-let-syntax ([name transformer] ...) form ...)
  (splicing-let-syntaxes ([(name) transformer] ...) form ...))

;; The values must not see the names, so they first get names of their own.
(define-syntax (splicing-let-values whole)
  (syntax-case whole ()
    [(_ ([(name ...) value] ...) form ...)
     (with-syntax ([((hidden ...) ...) (stx-map generate-temporaries #'((name ...) ...))])
       #'(splicing-letrec-values ([(hidden ...) (let-values ([(name ...) value]) (values name ...))] ...)
           (splicing-local ((define name hidden) ... ...) form ...)))]))

(define-syntax (splicing-let-syntaxes whole)
  (syntax-case whole ()
    [(_ ([(name ...) transformers] ...) form ...)
     (with-syntax ([((hidden ...) ...) (stx-map generate-temporaries #'((name ...) ...))])
       #'(splicing-letrec-syntaxes ([(hidden ...) transformers] ...)
           (splicing-local ((define-syntax name (make-rename-transformer (quote-syntax hidden))) ... ...) form ...)))]))

;; Each setting is made once, and is swapped in around each form.
(define-syntax (splicing-parameterize whole)
  (syntax-case whole ()
    [(_ ([parameter value] ...) form ...)
     (with-syntax ([(swap ...) (generate-temporaries #'(parameter ...))])
       #`(splicing-letrec ([swap (let ([setting parameter] [new value]) (%prepare setting new))] ...)
           (%parameterized (swap ...) #,(reverse (syntax->list #'(swap ...))) form) ...))]))

(define-syntax (%parameterized whole)
  (syntax-case whole ()
    [(_ in-order in-reverse form)
     (let ([expanded (local-expand #'form (syntax-local-context) #f)])
       (syntax-case expanded (begin define-values %splicing)
         [(begin part ...) #'(begin (%parameterized in-order in-reverse part) ...)]
         [(define-values names value) #'(define-values names (%install () in-order in-reverse value))]
         [(%splicing (private ...) settings part ...)
          #'(%splicing ((%parameterized in-order in-reverse private) ...) settings
                       (%parameterized in-order in-reverse part) ...)]
         [(head . _)
          (%among? #'head #'(define/contract %region %own-region))
          #'(%unsupported "a definition with a contract in `splicing-parameterize`")]
         [(head . _)
          (%among? #'head #'(define-syntaxes define-syntax-rule define-syntax-parameter begin-for-syntax struct define-struct
                             require local-require provide module module* module+))
          expanded]
         [_ #`(%install () in-order in-reverse #,expanded)]))]))
