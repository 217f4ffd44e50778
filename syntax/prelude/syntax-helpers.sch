;; Help with writing one kind of macro each: `syntax/transformer`, `syntax/define`, `syntax/for-body` and
;; `syntax/kerncase`.

(define (make-variable-like-transformer reference [setter #f])
  (%expect 'make-variable-like-transformer
           [reference "(or/c syntax? (-> identifier? syntax?))" (or (syntax? reference) (procedure? reference))]
           [setter "(or/c syntax? procedure? #f)" (or (not setter) (syntax? setter) (procedure? setter))])
  (%callable-set!-transformer
   (λ (form)
     (syntax-case form (set!)
       [(set! name value)
        (cond
          [(procedure? setter) (setter form)]
          [setter (quasisyntax/loc form (#,setter value))]
          [else (raise-syntax-error #f "cannot mutate identifier" form #'name)])]
       [(name . arguments) (datum->syntax form (cons #'(#%expression name) #'arguments) form form)]
       [name (if (procedure? reference) (reference form) reference)]))))

(define (make-expression-transformer transformer)
  (%expect 'make-expression-transformer [transformer procedure?])
  (λ (form)
    (if (eq? (syntax-local-context) 'expression) (transformer form) (quasisyntax/loc form (#%expression #,form)))))

;; Definitions

(define (normalize-definition form lambda-name [check-context? #t] [options? #f])
  (let-values ([(name wrap body) (normalize-definition/mk-rhs form lambda-name check-context? options? #t)])
    (values name (wrap body))))

(define (normalize-definition/mk-rhs form lambda-name check-context? options? needs-body?)
  (define (refuse message [part #f]) (raise-syntax-error #f message form part))
  (when (and check-context? (eq? (syntax-local-context) 'expression))
    (refuse "not allowed in an expression context"))
  (syntax-case form ()
    [(_ name value) (identifier? #'name) (values #'name values #'value)]
    [(_ name) (and (identifier? #'name) (not needs-body?)) (values #'name values #'())]
    [(_ name) (identifier? #'name) (refuse "bad syntax (missing expression after identifier)")]
    [(_ name value ...) (identifier? #'name) (refuse "bad syntax (multiple expressions after identifier)")]
    [(_ (head . formals)) needs-body? (refuse "bad syntax (no expressions for procedure body)")]
    [(_ (head . formals) body ...)
     (let curry ([header #'(head . formals)] [wrap values])
       (syntax-case header ()
         [name (identifier? #'name) (values #'name (λ (body) (stx-car (wrap body))) #'(body ...))]
         [(inner . formals)
          (begin
            (%check-formals #'formals options? refuse)
            (curry #'inner (λ (body) (list (quasisyntax/loc form (#,lambda-name formals . #,(wrap body)))))))]
         [other (refuse "bad syntax (not an identifier for procedure name, and not a nested procedure form)" header)]))]
    [_ (refuse "bad syntax")]))

(define (%check-formals formals options? refuse)
  (let check ([formals formals] [names '()])
    (syntax-case formals ()
      [() (let ([twice (check-duplicate-identifier (reverse names))])
            (when twice (refuse "duplicate argument identifier" twice)))]
      [(name . rest) (identifier? #'name) (check #'rest (cons #'name names))]
      [([name default] . rest) options? (check #'(name . rest) names)]
      [(keyword formal . rest) (and options? (keyword? (syntax-e #'keyword))) (check #'(formal . rest) names)]
      [(other . rest) (refuse "not an identifier for procedure argument" #'other)]
      [rest (check #'(rest) names)])))

;; Loops

(define (split-for-body form body)
  (let split ([forms (or (syntax->list body) (raise-syntax-error #f "bad syntax" form))] [before '()] [after '()])
    (cond
      [(and (null? forms) (null? after)) (raise-syntax-error #f "missing body form" form)]
      [(null? forms) (datum->syntax #f (list (reverse before) (reverse after)))]
      [(not (memq (syntax-e (car forms)) '(#:break #:final))) (split (cdr forms) before (cons (car forms) after))]
      [(null? (cdr forms)) (raise-syntax-error #f "missing expression after keyword" form (car forms))]
      [else (split (cddr forms) (list* (cadr forms) (car forms) (append after before)) '())])))

;; The core forms

(define (kernel-form-identifier-list)
  (syntax->list #'(begin begin0 define-values define-syntaxes begin-for-syntax set! let-values letrec-values
                   #%plain-lambda case-lambda if quote quote-syntax letrec-syntaxes+values with-continuation-mark
                   #%expression #%plain-app #%top #%datum #%variable-reference #%plain-module-begin module module*
                   #%provide #%require #%declare)))

(define-syntax-rule (kernel-syntax-case subject transformer? clause ...)
  (kernel-syntax-case* subject transformer? () clause ...))

(define-syntax-rule (kernel-syntax-case* subject transformer? extras clause ...)
  (kernel-syntax-case*/phase subject (+ (syntax-local-phase-level) (if transformer? 1 0)) extras clause ...))

(define-syntax-rule (kernel-syntax-case/phase subject phase clause ...)
  (kernel-syntax-case*/phase subject phase () clause ...))

;; The literals are the names in the patterns that are spelled like a core form.
(define-syntax (kernel-syntax-case*/phase form)
  (syntax-case form ()
    [(_ subject phase (extra ...) [pattern part ...] ...)
     (let* ([core (map syntax-e (kernel-form-identifier-list))]
            [names (map car (%variables-of-pattern #'(pattern ...) 0 #t))])
       (with-syntax ([(literal ...) (remove-duplicates (filter (λ (name) (memq (syntax-e name) core)) names) bound-identifier=?)])
         #'(syntax-case* subject (extra ... literal ...) (%core-comparison phase) [pattern part ...] ...)))]))

;; A core form is recognised whether or not the module of the pattern has it at that phase.
(define (%core-comparison phase)
  (λ (given literal)
    (let ([core (findf (λ (name) (eq? (syntax-e name) (syntax-e literal))) (kernel-form-identifier-list))])
      (free-identifier=? given (or core literal) phase (syntax-local-phase-level)))))
