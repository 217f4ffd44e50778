;; `racket/syntax`.

(define (format-id context template #:source [source #f] #:props [model #f] #:cert [ignored #f] #:subs? [parts? #f] #:subs-intro [introduce #f] . parts)
  (%expect 'format-id [context "(or/c syntax? #f)" (or (not context) (syntax? context))])
  ;; `#:subs?` tells an editor where the parts came from, which no program can need.
  (datum->syntax context (%formatted-symbol 'format-id template parts) source model))

(define (format-symbol template . parts)
  (%formatted-symbol 'format-symbol template parts))

(define (%formatted-symbol who template parts)
  (%expect who [template string?])
  (let check ([characters (memv #\~ (string->list template))])
    (when characters
      (unless (and (pair? (cdr characters)) (memv (cadr characters) '(#\a #\A #\~)))
        (raise-arguments-error who "format string should have only ~a placeholders" "format string" template))
      (check (memv #\~ (cddr characters)))))
  (string->symbol (apply format template (map (λ (part) (%name-part who part)) parts))))

(define (%name-part who part)
  (let ([datum (if (syntax? part) (syntax-e part) part)])
    (cond
      [(keyword? datum) (keyword->string datum)]
      [(or (symbol? datum) (string? datum) (char? datum) (number? datum)) datum]
      [else (raise-argument-error who "(or/c string? symbol? identifier? keyword? char? number?)" part)])))

(define (generate-temporary [base 'g])
  (car (generate-temporaries (list base))))

;; Pattern variables

(define-syntax with-syntax*
  (syntax-rules ()
    [(_ () first more ...) (let () first more ...)]
    [(_ (binding later ...) first more ...) (with-syntax (binding) (with-syntax* (later ...) first more ...))]))

(define-syntax (define/with-syntax form)
  (syntax-case form ()
    [(_ pattern value)
     (with-syntax ([([name depth] ...) (%variables-of-pattern #'pattern 0 #t)])
       (with-syntax ([(held ...) (generate-temporaries #'(name ...))])
         #'(begin
             (define-values (held ...) (with-syntax ([pattern value]) (values (%pattern-value name) ...)))
             (%define-pattern name depth held) ...)))]))

;; Each variable of a pattern without literals, with its depth. In `(... pattern)`, an ellipsis does not repeat.
(define (%variables-of-pattern pattern depth repeats?)
  (define (ellipsis? part) (and (identifier? part) (free-identifier=? part (quote-syntax ...))))
  (define (in-items items)
    (cond
      [(not (pair? items)) (if (null? items) '() (%variables-of-pattern items depth repeats?))]
      [(and repeats? (pair? (cdr items)) (ellipsis? (cadr items)))
       (append (%variables-of-pattern (car items) (+ depth 1) #t) (in-items (cddr items)))]
      [else (append (%variables-of-pattern (car items) depth repeats?) (in-items (cdr items)))]))
  (let ([content (syntax-e pattern)])
    (cond
      [(symbol? content) (if (or (ellipsis? pattern) (free-identifier=? pattern #'_)) '() (list (list pattern depth)))]
      [(and repeats? (pair? content) (ellipsis? (car content)) (pair? (cdr content)))
       (%variables-of-pattern (cadr content) depth #f)]
      [(pair? content) (in-items content)]
      [(vector? content) (in-items (vector->list content))]
      [(box? content) (%variables-of-pattern (unbox content) depth repeats?)]
      [else '()])))

;; Errors

(define current-syntax-context
  (make-parameter #f (λ (context)
                       (%expect 'current-syntax-context [context "(or/c syntax? #f)" (or (not context) (syntax? context))])
                       context)))

(define (wrong-syntax part template #:extra [others '()] . arguments)
  (%expect 'wrong-syntax [part "(or/c syntax? #f)" (or (not part) (syntax? part))] [template string?])
  (let ([whole (current-syntax-context)])
    (raise-syntax-error (if whole #f '?) (apply format template arguments) whole part others)))

;; The names that a macro looked up and left out of its result

(define current-recorded-disappeared-uses (make-parameter #f))

(define-syntax-rule (with-disappeared-uses first more ...)
  (parameterize ([current-recorded-disappeared-uses '()])
    (let ([result (let () first more ...)])
      (syntax-property result 'disappeared-use
                       (append (or (syntax-property result 'disappeared-use) '()) (current-recorded-disappeared-uses))))))

(define (record-disappeared-uses names [introduce? (syntax-transforming?)])
  (let ([names (if (list? names) names (list names))] [earlier (current-recorded-disappeared-uses)])
    (%expect 'record-disappeared-uses [names "(or/c identifier? (listof identifier?))" (andmap identifier? names)])
    (when earlier
      (current-recorded-disappeared-uses (append (if introduce? (map syntax-local-introduce names) names) earlier)))))

(define (syntax-local-value/record name wanted?)
  (let/ec return
    (let ([value (syntax-local-value name (λ () (return #f)))])
      (and (wanted? value) (begin (record-disappeared-uses name) value)))))

;; Evaluation

(define (internal-definition-context-apply definitions syntax)
  (internal-definition-context-add-scopes definitions syntax))

;; The results become the compile-time value of a new name.
(define (syntax-local-eval expression [definitions '()])
  (let ([name (generate-temporary)])
    (%kernel bind (list name) #`(call-with-values (λ () #,(%in-definitions (datum->syntax #f expression) definitions)) list))
    (apply values (syntax-local-value name))))
