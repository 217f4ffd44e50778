;; The macros that `account.rkt` puts into a module, so that its expansion tells which source form each part came from.
(module scvc-marks racket/base
  (require (for-syntax racket/base))
  (provide (rename-out [mark scvc-mark] [classify-later scvc-classify]))

  ;; What follows, up to the next mark, came from this piece. So did what follows the copies that it sends to the
  ;; end of the module, since forms like `contract-out` put their code there.
  (define-syntax (mark stx)
    (syntax-case stx ()
      [(_ piece rounds)
       (let ([left (syntax-e #'rounds)])
         (when (> left 0)
           (syntax-local-lift-module-end-declaration #`(mark piece #,(- left 1))))
         #'(define-values (unused) '#s(scvc-mark piece)))]))

  ;; Racket binds some functions to macros: those with keywords or contracts, and constructors.
  (define-for-syntax (stands-for-value? transformer)
    (define maker
      (if (procedure? transformer)
          (vector-ref (struct->vector transformer) 0)
          (and (set!-transformer? transformer)
               (list (vector-ref (struct->vector transformer) 0) (object-name (set!-transformer-procedure transformer))))))
    (regexp-match? #rx"struct:(kw-expander|provide/contract-|self-ctor-|applicable-contract-out-)|contract/region[.]rkt"
                   (format "~a" maker)))

  ;; An expression is expanded only when all the module's names are bound.
  (define-syntax-rule (classify-later context words) (define-values (unused) (classify context words)))

  ;; Keeps the module's lexical context, and the sort of each word that is bound to a macro there.
  (define-syntax (classify stx)
    (syntax-case stx ()
      [(_ context words)
       (let ([sorts (for*/list ([word (syntax->datum #'words)]
                                [value (in-value (syntax-local-value (datum->syntax #'context word) (λ () stx)))]
                                #:unless (eq? value stx))
                      (cons word (if (stands-for-value? value) "value" "macro")))])
         #`(if '#s(scvc-sorts #,sorts) (quote-syntax context) '#f))])))
