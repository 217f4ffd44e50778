;; Expanding an expression down to Racket's core forms, for `local-expand`.
;;
;; The expander turns its built-in forms straight into the core language, which is not syntax. So this spells them
;; out a second time, in Racket's core forms. A form that those cannot express, such as a contract, is refused.

(define (%expand-fully expression)
  (let* ([form (%expand-head expression '() #f)]
         [content (syntax-e form)]
         [kind (and (pair? content) (%kernel form (car content)))]
         [remade (λ (datum) (datum->syntax form datum form form))])
    (cond
      [(identifier? form) (%kernel try-expansion form) form]
      [(%simpler-form kind form) => (λ (simpler) (%expand-fully (remade (syntax-e simpler))))]
      [kind (remade (%core-form kind form))]
      [(%own-implicit-form form) => (λ (implicit) (%expand-fully (remade (cons implicit form))))]
      [(or (pair? content) (null? content)) (remade (%core-form '#%app (remade (cons #'#%app form))))]
      [else (remade (%core-form '#%datum (remade (cons #'#%datum form))))])))

;; The `#%app` or `#%datum` for a form, unless it is the built-in one.
(define (%own-implicit-form form)
  (let ([implicit (datum->syntax form (if (pair? (syntax-e form)) '#%app '#%datum))])
    (and (identifier-binding implicit) (not (%kernel form implicit)) implicit)))

;; What a built-in form that is no core form stands for, or false.
(define (%simpler-form kind form)
  (case kind
    [(let)
     (syntax-case form ()
       [(_ ([name value] ...) . body) #'(let-values ([(name) value] ...) . body)]
       [(_ loop ([name value] ...) . body) #'((letrec-values ([(loop) (lambda (name ...) . body)]) loop) value ...)])]
    [(let*) (syntax-case form () [(_ ([name value] ...) . body) #'(let*-values ([(name) value] ...) . body)])]
    [(let*-values)
     (syntax-case form ()
       [(_ (first second . others) . body) #'(let-values (first) (let*-values (second . others) . body))]
       [(_ bindings . body) #'(let-values bindings . body)])]
    [(when) (syntax-case form () [(_ test . body) #'(if test (let-values () . body) (void))])]
    [(unless) (syntax-case form () [(_ test . body) #'(if test (void) (let-values () . body))])]
    [(and) (syntax-case form () [(_) #''#t] [(_ last) #'(#%expression last)] [(_ first . rest) #'(if first (and . rest) #f)])]
    [(or)
     (syntax-case form ()
       [(_) #''#f]
       [(_ last) #'(#%expression last)]
       [(_ first . rest) (with-syntax ([(value) (generate-temporaries '(or-part))]) #'(let ([value first]) (if value value (or . rest))))])]
    [(cond)
     (syntax-case form (else =>)
       [(_) #'(void)]
       [(_ [else . body]) #'(let-values () . body)]
       [(_ [test] . rest) #'(or test (cond . rest))]
       [(_ [test => receiver] . rest)
        (with-syntax ([(value) (generate-temporaries '(test))]) #'(let ([value test]) (if value (receiver value) (cond . rest))))]
       [(_ [test . body] . rest) #'(if test (let-values () . body) (cond . rest))])]
    [(let-syntax) (syntax-case form () [(_ ([name value] ...) . body) #'(let-syntaxes ([(name) value] ...) . body)])]
    [(%assert) (syntax-case form () [(_ expected test failure) #'(if test (void) failure)])]
    [else #f]))

;; The parts of a core form, each expanded.
(define (%core-form kind form)
  (syntax-case form ()
    [(head . _) (memq kind '(quote quote-syntax #%top)) (syntax-e form)]
    [(_ . datum) (eq? kind '#%datum) (list #'quote #'datum)]
    [(_ part) (eq? kind '#%expression) (let ([only (%expand-fully #'part)]) (list #'#%expression only))]
    [(_ part ...)
     (and (eq? kind 'if) (not (= (length (syntax->list #'(part ...))) 3)))
     (raise-syntax-error #f "bad syntax" form)]
    [(head part ...) (memq kind '(if begin begin0 set!)) (cons #'head (map %expand-fully (syntax->list #'(part ...))))]
    [(_ part ...)
     (and (memq kind '(#%app #%plain-app)) (not (ormap (λ (part) (keyword? (syntax-e part))) (syntax->list #'(part ...)))))
     (cons (%core-name '#%app #'#%plain-app) (map %expand-fully (syntax->list #'(part ...))))]
    [(_ formals . body)
     (and (memq kind '(lambda λ #%plain-lambda)) (%formal-names #'formals))
     (cons (%core-name 'lambda #'#%plain-lambda) (%expand-clause #'(formals . body)))]
    [(head clause ...) (eq? kind 'case-lambda) (cons #'head (map %expand-clause (syntax->list #'(clause ...))))]
    [(head ([(name ...) value] ...) . body)
     (eq? kind 'let-values)
     (let ([enter (%scope-binding (syntax->list #'(name ... ...)))])
       (list* #'head
              (map list (syntax->list (enter #'((name ...) ...))) (map %expand-fully (syntax->list #'(value ...))))
              (%expand-body (enter #'body))))]
    [(_ ([names value] ...) . body)
     (eq? kind 'let-syntaxes)
     (let ([enter (%scope-binding '())])
       (for ([names (syntax->list #'(names ...))] [value (syntax->list #'(value ...))])
         (%kernel bind (syntax->list (enter names)) value))
       (list* #'let-values '() (%expand-body (enter #'body))))]
    [_ (%kernel refuse "the full expansion of this form by `local-expand`" form)]))

;; A name that is spelled as in Racket's kernel, and means that form.
(define (%core-name spelling form)
  (let ([name ((make-syntax-introducer) (datum->syntax #'here spelling))])
    (%kernel bind (list name) #`(make-rename-transformer (quote-syntax #,form)))
    name))

;; The names in plain formals, or false.
(define (%formal-names formals)
  (syntax-case formals ()
    [(name ... . rest)
     (let ([names (append (syntax->list #'(name ...)) (if (null? (syntax-e #'rest)) '() (list #'rest)))])
       (and (andmap identifier? names) names))]))

;; Binds names as variables in a new scope, and gives the function that adds it.
(define (%scope-binding names)
  (let ([enter (%introducer (list (%kernel new-scope #t)) 'add)])
    (%kernel bind (map enter names) #f)
    enter))

(define (%expand-clause clause)
  (syntax-case clause ()
    [(formals . body)
     (%formal-names #'formals)
     (let ([enter (%scope-binding (%formal-names #'formals))])
       (cons (enter #'formals) (%expand-body (enter #'body))))]
    [_ (%kernel refuse "the full expansion of this clause by `local-expand`" clause)]))

;; Gives a list of expressions. With definitions that is one `letrec-values`, which has a clause for each form but the
;; expressions at the end.
(define (%expand-body body)
  (let* ([outside (%scope-binding '())]
         [edge (%kernel new-scope #t)]
         [enter (%introducer (list edge) 'add)])
    (let scan ([waiting (syntax->list (enter (outside body)))] [clauses '()] [expressions '()])
      (if (null? waiting)
          (%finish-body (reverse clauses) (reverse expressions) body)
          (let* ([form (enter (%expand-head (car waiting) '() edge))]
                 [kind (and (pair? (syntax-e form)) (%kernel form (car (syntax-e form))))]
                 [defined (λ (names) (map syntax-local-identifier-as-binding (syntax->list names)))])
            (syntax-case form ()
              [(_ inner ...) (eq? kind 'begin) (scan (append (syntax->list #'(inner ...)) (cdr waiting)) clauses expressions)]
              [(_ names value)
               (eq? kind 'define-syntaxes)
               (begin (%kernel bind (defined #'names) #'value) (scan (cdr waiting) clauses expressions))]
              [(_ names value)
               (eq? kind 'define-values)
               (let ([effects (map (λ (expression) (list '() #`(begin #,expression (values)))) expressions)])
                 (%kernel bind (defined #'names) #f)
                 (scan (cdr waiting) (cons (list (defined #'names) #'value) (append effects clauses)) '()))]
              [_ (scan (cdr waiting) clauses (cons form expressions))]))))))

(define (%finish-body clauses expressions body)
  (when (null? expressions)
    (raise-syntax-error 'begin "no expression after a sequence of internal definitions" body))
  (let* ([clauses (map (λ (clause) (list (car clause) (%expand-fully (cadr clause)))) clauses)]
         [expressions (map %expand-fully expressions)])
    (if (null? clauses) expressions (list #`(letrec-values #,clauses #,@expressions)))))
