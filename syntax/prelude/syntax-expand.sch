;; `local-expand`, and the bodies that a macro may expand forms in.

;; A body has a scope, and may be inside another.
(struct %definitions (scope parent))

(define (syntax-local-make-definition-context [parent #f] [add-scope? #t])
  (%definitions (%kernel new-scope) parent))

(define-alias internal-definition-context? %definitions?)

(define (internal-definition-context-introduce definitions syntax [mode 'flip])
  (%expect 'internal-definition-context-introduce [definitions internal-definition-context?] [syntax syntax?])
  (%kernel change-scope syntax (%definitions-scope definitions) mode))

(define (internal-definition-context-seal definitions) (void))

(define (internal-definition-context-add-scopes definitions syntax)
  (internal-definition-context-introduce definitions syntax 'add))

;; Takes a body, a list of them, or false.
(define (%in-definitions syntax definitions)
  (cond
    [(not definitions) syntax]
    [(list? definitions) (foldl (λ (each syntax) (%in-definitions syntax each)) syntax definitions)]
    [else (internal-definition-context-add-scopes definitions syntax)]))

(define (syntax-local-bind-syntaxes names transformers definitions [others '()])
  (%expect 'syntax-local-bind-syntaxes
           [names "(listof identifier?)" (and (list? names) (andmap identifier? names))]
           [definitions internal-definition-context?])
  (let* ([enter (λ (syntax) (%in-definitions (%in-definitions syntax others) definitions))]
         [bound (map (λ (name) (syntax-local-identifier-as-binding (enter name))) names)])
    (%kernel bind bound (and transformers (enter transformers)))
    bound))

;; With names to stop at, Racket stops at every core form too, which is as far as the head goes.
(define (local-expand syntax context stops [definitions #f])
  (%expect 'local-expand [stops "(or/c (listof identifier?) #f)" (or (not stops) (and (list? stops) (andmap identifier? stops)))])
  (let ([syntax (%in-definitions (datum->syntax #f syntax) definitions)]
        [body (if (pair? definitions) (car definitions) definitions)])
    (if (null? stops)
        (%expand-fully syntax)
        (%expand-head syntax (or stops '()) (and (%definitions? body) (%definitions-scope body))))))

(define (%expand-head syntax stops scope)
  (%kernel expand-head syntax stops scope))

(define (syntax-local-expand-expression syntax [opaque-only? #f])
  (if opaque-only?
      (values #f syntax)
      (let ([expanded (local-expand syntax 'expression '())])
        (values expanded expanded))))
