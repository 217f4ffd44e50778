;; The forms of `syntax/parse` and `syntax/parse/define`.
;;
;; A pattern is parsed by `syntax-parse-patterns.sch`, with the forms of `syntax-parse-keywords.sch` and the
;; declarations of `syntax-parse-options.sch`. `syntax-parse-generate.sch` turns it into code, which runs on
;; `syntax-parse-match.sch`, and `syntax-parse-report.sch` explains a failure.

(define-syntax (syntax-parse form)
  (syntax-case form ()
    [(_ subject part ...) (%code->syntax (%parser-code form #'subject (syntax->list #'(part ...))))]))

(define-syntax (syntax-parser form)
  (syntax-case form ()
    [(_ part ...) (%code->syntax `(λ (subject) ,(%parser-code form 'subject (syntax->list #'(part ...)))))]))

(define (%parser-code form subject parts)
  (parameterize ([%parse-form form])
    (let*-values ([(options clauses) (%take-options parts
                                                    (list* '(#:context 1) '(#:track-literals 0) %declaration-options))]
                  [(declarations) (%parse-declarations options #f)])
      (%running-code subject (%option options '#:context)
                     (map (λ (clause) (%clause-code clause declarations (assq '#:track-literals options))) clauses)))))

;; The attempts match at the cursor `start`.
(define (%running-code subject context attempts)
  `(%run-parser ,subject ,context (λ (start fail) (let ([cut fail]) ,(%with-this-syntax (%first-success attempts))))))

(define (%clause-code clause declarations tracks-literals?)
  (unless (pair? (syntax->list clause)) (%bad-parse-form "expected clause" clause))
  (let-values ([(pattern body) (%parse-directed (syntax->list clause) %parse-single declarations)])
    (when (null? body) (%bad-parse-form "expected non-empty clause body" clause))
    (let ([result (if tracks-literals? `(syntax-parse-track-literals (let () ,@body)) `(let () ,@body))])
      (%generate pattern 'start '() (λ (known end) (%defining-attributes known (λ (known) result)))))))

(define-syntax (define/syntax-parse form)
  (parameterize ([%parse-form form])
    (let*-values ([(operands) (%at-least 2 form (%pattern-operands form))]
                  [(pattern rest) (%parse-directed operands %parse-single (%parse-declarations '() #f))]
                  [(attributes) (%parsed-attributes pattern)]
                  [(variables) (map (λ (attribute) (gensym 'value)) attributes)]
                  [(attempt) (%generate pattern 'start '()
                                        (λ (known end) `(values ,@(%attribute-values attributes known))))])
      (%code->syntax
       `(begin (define-values ,variables
                              ,(%running-code (%only-operand form rest) ''define/syntax-parse (list attempt)))
               ,@(map %attribute-definition (map %with-value attributes variables)))))))

(define-syntax (attribute form)
  (syntax-case form ()
    [(_ name) (if (and (identifier? #'name) (syntax-pattern-variable? (%static-value #'name)))
                  #'(%pattern-value name)
                  (raise-syntax-error #f "not bound as a pattern variable" form #'name))]))

(define-syntax-parameter this-syntax %this-syntax-outside)

(define-syntax (%this-syntax-outside form)
  (raise-syntax-error #f "used out of context: not within a syntax class" form))

(define (%with-this-syntax code)
  `(syntax-parameterize ([this-syntax (%expression-macro (quote-syntax (%input-syntax start)))]) ,code))

(define (%expression-macro expression)
  (λ (form) (if (identifier? form) expression (datum->syntax form (cons expression (cdr (syntax-e form))) form))))

;; Syntax classes

;; `attributes` lists a symbol and a depth for each. `description` is false unless it is a constant. The function that
;; `parser` names takes the arguments of the class. Its result takes a cursor, `fail`, `cut`, a role, and a success
;; continuation.
(struct %syntax-class (parser splicing? attributes description))

(define-syntax (define-syntax-class form) (%class-definition form #f))
(define-syntax (define-splicing-syntax-class form) (%class-definition form #t))

;; Gives the name, formals, options and variants.
(define (%class-parts form)
  (let*-values ([(operands) (%at-least 1 form (%pattern-operands form))]
                [(header) (if (identifier? (car operands)) (list (car operands)) (syntax-e (car operands)))]
                [(options variants)
                 (%take-options (cdr operands)
                                (append '((#:attributes 1) (#:auto-nested-attributes 0) (#:description 1) (#:opaque 0)
                                          (#:commit 0) (#:no-delimit-cut 0))
                                        %declaration-options))])
    (unless (and (pair? header) (identifier? (car header)))
      (%bad-parse-form "expected name or name with formal parameters" (car operands)))
    (%exclusive-options options '#:commit '#:no-delimit-cut)
    (%exclusive-options options '#:attributes '#:auto-nested-attributes)
    (values (car header) (cdr header) options variants)))

(define (%exclusive-options options one other)
  (when (and (assq one options) (assq other options))
    (%bad-parse-form (format "~a option not allowed after ~a option" other one) #f)))

(define (%class-description name options)
  (or (%option options '#:description) (symbol->string (syntax-e name))))

;; The parser is generated later, when the classes that are defined after this one are known.
(define (%class-definition form splicing?)
  (parameterize ([%parse-form form])
    (let*-values ([(name formals options variants) (%class-parts form)]
                  [(attributes) (%class-attributes options variants splicing?)]
                  [(parser) (gensym (syntax-e name))])
      (%code->syntax
       `(begin (define-syntax ,name
                 (%syntax-class (quote-syntax ,parser) ,splicing? ',attributes
                                ,(%constant-string (%class-description name options))))
               (define ,parser (%class-parser ,form ,splicing? ,attributes)))))))

(define (%parse-variants variants splicing? declarations)
  (map (λ (variant)
         (unless (and (%starts-with? variant (quote-syntax %syntax/parse:pattern)) (pair? (%pattern-operands variant)))
           (%bad-parse-form "expected syntax-class variant" variant))
         (let*-values ([(parse) (if splicing? %parse-head %parse-single)]
                       [(pattern rest) (%parse-directed (%pattern-operands variant) parse declarations)])
           (if (null? rest) pattern (%bad-parse-form "unexpected terms after pattern directives" (car rest)))))
       variants))

(define (%attribute-entry attribute)
  (list (syntax-e (%attribute-name attribute)) (%attribute-depth attribute)))

;; Unless they are declared, they are those that all variants have.
(define (%class-attributes options variants splicing?)
  (if (or (assq '#:attributes options) (null? variants))
      (map (λ (syntax) (%attribute-entry (%parse-attribute syntax))) (%option-items options '#:attributes))
      (let* ([declarations (%parse-declarations options (if (assq '#:auto-nested-attributes options) 'nested 'plain))]
             [all (map (λ (pattern) (map %attribute-entry (%parsed-attributes pattern)))
                       (%parse-variants variants splicing? declarations))])
        (filter (λ (entry) (andmap (λ (entries) (member entry entries)) all)) (remove-duplicates (car all))))))

(define-syntax (%class-parser use)
  (let ([parts (syntax->list use)])
    (parameterize ([%parse-form (second parts)])
      (%code->syntax (%class-parser-code (second parts) (syntax-e (third parts)) (syntax->datum (fourth parts)))))))

;; The function has the name of the class, for the message about a wrong count of arguments.
(define (%class-parser-code form splicing? entries)
  (let*-values ([(name formals options variants) (%class-parts form)]
                [(patterns) (%parse-variants variants splicing? (%parse-declarations options #f))]
                [(attempts) (map (λ (pattern) (%variant-code pattern entries options)) patterns)]
                [(kind) (if (assq '#:opaque options) 'opaque 'term)])
    `(let ([,(syntax-e name)
            (λ ,formals
              (λ (start outer-fail outer-cut role succeed)
                ,(%with-this-syntax
                  `(let ([inside (%described start ',kind ,(%class-description name options) role)]
                         [fail outer-fail]
                         [cut ,(if (assq '#:no-delimit-cut options) 'outer-cut 'outer-fail)])
                     ,(if (null? attempts) '(%reject inside #f fail) (%first-success attempts))))))])
       ,(syntax-e name))))

(define (%variant-code pattern entries options)
  (let ([attributes (%exported-attributes entries pattern (assq '#:attributes options))])
    (%generate pattern 'inside '()
               (λ (known end)
                 `(succeed ,(if (%is-head? pattern) `(%resumed start ,end) 'start)
                           ,(if (assq '#:commit options) 'outer-fail 'fail)
                           ,@(%attribute-values attributes known))))))

;; A pattern expander may choose other names each time it runs, so an attribute that was inferred may be gone.
(define (%exported-attributes entries pattern are-declared?)
  (map (λ (entry)
         (let ([found (findf (λ (attribute) (eq? (syntax-e (%attribute-name attribute)) (car entry)))
                             (%parsed-attributes pattern))])
           (cond
             [(and found (= (%attribute-depth found) (cadr entry))) found]
             [found (%bad-parse-form (format "attribute has wrong depth (expected ~a, found ~a)" (cadr entry)
                                             (%attribute-depth found))
                                     (%attribute-name found))]
             [are-declared? (%bad-parse-form (format "attribute not bound in pattern: ~a" (car entry)) #f)]
             [else (%attribute (%code->syntax (gensym)) 0 #f)])))
       entries))

;; `syntax/parse/define`

(define-syntax (define-syntax-parse-rule form)
  (syntax-case form ()
    [(_ (name . parts) directive ... template)
     (identifier? #'name)
     #'(define-syntax (name subject)
         (syntax-parse subject #:track-literals
                       [((~var name %syntax/parse:id) . parts) directive ... (syntax template)]))]))

(define-alias define-simple-macro define-syntax-parse-rule)

(define-syntax-rule (define-syntax-parser name part ...)
  (define-syntax name (syntax-parser part ...)))
