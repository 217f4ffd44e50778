;; `syntax-case` and its relatives, on the expander's `%match-syntax`.

(define-syntax-rule (syntax-case subject literals clause ...)
  (syntax-case* subject literals #f clause ...))

(define-syntax-rule (syntax-case* subject literals comparison clause ...)
  (let ([whole (%as-syntax subject)] [same? comparison])
    (%syntax-clauses whole literals same? clause ...)))

(define-syntax %syntax-clauses
  (syntax-rules ()
    [(_ whole literals same?) (raise-syntax-error #f "bad syntax" whole)]
    [(_ whole literals same? [pattern result] clause ...)
     (%match-syntax whole literals same? pattern result (%syntax-clauses whole literals same? clause ...))]
    [(_ whole literals same? [pattern fender result] clause ...)
     (let ([next (λ () (%syntax-clauses whole literals same? clause ...))])
       (%match-syntax whole literals same? pattern (if fender result (next)) (next)))]))

;; What is not syntax yet becomes so as if it were written in the place of the expression.
(define-syntax-rule (%as-syntax expression)
  (let ([value expression])
    (if (%kernel syntax? value) value (let ([here (%quote-context expression)]) (%kernel datum->syntax here value here #f)))))

(define-syntax-rule (with-syntax ([pattern value] ...) first more ...)
  (%match-syntax (%kernel datum->syntax #f (list (%as-syntax value) ...) #f #f) () #f (pattern ...)
                 (let () first more ...)
                 (raise-syntax-error 'with-syntax "binding match failed" (quote-syntax (pattern ...)))))

(define-syntax-rule (%rules-function literals [(head . pattern) template] ...)
  (λ (whole)
    (syntax-case whole literals [(_ . pattern) (syntax/loc whole template)] ...)))

(define-syntax-rule (syntax-id-rules literals [pattern template] ...)
  (make-set!-transformer (λ (whole) (syntax-case whole literals [pattern (syntax/loc whole template)] ...))))

(define-syntax quote-syntax/prune
  (syntax-rules ()
    [(_ name) (quote-syntax name)]))
