;; `phase1-eval` of `syntax/macro-testing`. The library's other two forms are the expander's.

(define-syntax (phase1-eval form)
  (define (evaluated expression quoter catch?)
    (let ([use #`(let-syntax ([result (λ (use) (datum->syntax #f (list (quote-syntax #,quoter) #,expression)))]) (result))])
      (if (syntax-e catch?) #`(convert-compile-time-error #,use) use)))
  (syntax-case form ()
    [(_ expression . options)
     (let parse ([options #'options] [quoter #'quote] [catch? #'#t])
       (syntax-case options ()
         [() (evaluated #'expression quoter catch?)]
         [(#:quote name . rest) (parse #'rest #'name catch?)]
         [(#:catch? flag . rest) (parse #'rest quoter #'flag)]
         [_ (raise-syntax-error #f "bad syntax" form)]))]))
