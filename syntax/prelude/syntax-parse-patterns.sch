;; Parses the patterns of `syntax-parse`. The name of each pattern form is bound to the function that parses it.

;; `parse` takes the whole form, its operands, and the declarations.
(struct %pattern-form (parse))

(struct %pattern-expander (transformer))

(define (pattern-expander transformer)
  (%expect 'pattern-expander [transformer procedure?])
  (%pattern-expander transformer))

(define-alias pattern-expander? %pattern-expander?)
(define (syntax-local-syntax-parse-pattern-introduce syntax) (syntax-local-introduce syntax))

;; The compile-time value of a name that is no literal, or false.
(define (%pattern-meaning syntax declarations)
  (and (identifier? syntax) (not (%parsed? (%declared syntax declarations))) (%static-value syntax)))

(define (%static-value name) (syntax-local-value name (λ () #f)))

(define (%is-name? syntax name) (and (identifier? syntax) (free-identifier=? syntax name)))

(define (%starts-with? syntax name)
  (let ([content (syntax-e syntax)])
    (and (pair? content) (%is-name? (car content) name))))

;; Rewrites a pattern until it is no use of a pattern expander.
(define (%expand-pattern syntax declarations)
  (let* ([content (syntax-e syntax)]
         [meaning (%pattern-meaning (if (pair? content) (car content) syntax) declarations)])
    (if (%pattern-expander? meaning)
        (let ([introduce (make-syntax-introducer)])
          (%expand-pattern (introduce ((%pattern-expander-transformer meaning) (introduce syntax))) declarations))
        syntax)))

(define (%parse-pattern written declarations)
  (let* ([syntax (%expand-pattern written declarations)] [content (syntax-e syntax)])
    (cond
      [(symbol? content) (%parse-name syntax declarations)]
      [(pair? content)
       (let ([meaning (%pattern-meaning (car content) declarations)])
         (if (%pattern-form? meaning)
             ((%pattern-form-parse meaning) syntax (%pattern-operands syntax) declarations)
             (%parse-items content syntax #f declarations)))]
      [(vector? content) (%container-pattern 'vector? (%parse-items (vector->list content) syntax #f declarations))]
      [(box? content) (%container-pattern 'box? (%parse-single (unbox content) declarations))]
      [(hash? content) (%bad-parse-form "expected a pattern" syntax)]
      [else (%datum-pattern content)])))

(define (%pattern-operands syntax)
  (cdr (or (syntax->list syntax) (%bad-parse-form "expected sequence of patterns" syntax))))

(define (%parse-single syntax declarations)
  (let ([pattern (%parse-pattern syntax declarations)])
    (when (%is-head? pattern)
      (%bad-parse-form (if (identifier? syntax)
                           "splicing syntax class not allowed here"
                           "head pattern not allowed here")
                       syntax))
    pattern))

(define (%parse-head syntax declarations)
  (%as-head (%parse-pattern syntax declarations)))

(define (%parse-action syntax declarations)
  (let ([pattern (%parse-pattern syntax declarations)])
    (if (%is-action? pattern) pattern (%bad-parse-form "expected action pattern" syntax))))

(define (%parse-each form operands declarations)
  (when (null? operands) (%bad-parse-form "expected at least one pattern" form))
  (map (λ (operand) (%parse-pattern operand declarations)) operands))

;; Names

(define (%parse-name name declarations)
  (let ([declared (%declared name declarations)])
    (cond
      [(%parsed? declared) declared]
      [(%is-name? name (quote-syntax ~!)) %cut-pattern]
      [(or (%is-ellipsis? name) (%pattern-form? (%static-value name)))
       (%bad-parse-form "pattern keyword not allowed here" name)]
      [(and (not declared) (%declarations-colons? declarations) (%colon-position name))
       => (λ (colon) (%parse-annotated name colon declarations))]
      [else (%parse-variable name declarations)])))

(define (%colon-position name)
  (let* ([text (symbol->string (syntax-e name))] [last (- (string-length text) 1)])
    (let search ([index 0])
      (and (< index last) (if (char=? (string-ref text index) #\:) index (search (+ index 1)))))))

(define (%name-like model text) (datum->syntax model (string->symbol text) model))

(define (%parse-annotated written colon declarations)
  (let* ([text (symbol->string (syntax-e written))]
         [name (%name-like written (substring text 0 colon))]
         [class (%name-like written (substring text (+ colon 1)))]
         [literal (%declared class declarations)])
    (if (%parsed? literal)
        (%and-pattern (list (%variable-pattern (%bound-name name) #f #f #f) literal))
        (%parse-class-use name class '() declarations))))

(define (%is-wildcard? name) (or (eq? (syntax-e name) '_) (%is-name? name (quote-syntax _))))

(define (%bound-name name)
  (and (not (%is-wildcard? name)) (not (eq? (syntax-e name) '||)) name))

(define (%parse-variable name declarations)
  (let ([declared (%declared name declarations)])
    (cond
      [(%class-declaration? declared)
       (set-%class-declaration-used?! declared #t)
       (%parse-class-use name (%class-declaration-use declared) (%class-declaration-options declared) declarations)]
      [(and (%bound-name name) (%conventional-class name declarations))
       => (λ (use) (%parse-class-use name use '() declarations))]
      [else (%variable-pattern (%bound-name name) #f #f #f)])))

;; `use` is the name of a class, or a list of that and its arguments.
(define (%parse-class-use name use options declarations)
  (let* ([parts (if (identifier? use) (list use) (syntax->list use))]
         [class (if (and (pair? parts) (identifier? (car parts)))
                    (%find-class (car parts) declarations)
                    (%bad-parse-form "expected syntax class" use))]
         [role (%option options '#:role)])
    (cond
      [(not class) (%variable-pattern (%bound-name name) #f #f #f)]
      [(%syntax-class? class)
       (%class-pattern class (%bound-name name) (%nested-attributes name class options declarations) (cdr parts) role)]
      [(pair? (cdr parts)) (%bad-parse-form "syntax class takes no arguments" use)]
      [else (%variable-pattern (%bound-name name) (%test-class-test class) (%test-class-description class) role)])))

;; While the attributes of a class are inferred, the classes that it uses need not be defined yet.
(define (%find-class name declarations)
  (let ([value (%static-value name)] [inference (%declarations-inference declarations)])
    (cond
      [(eq? inference 'plain) #f]
      [(or (%syntax-class? value) (%test-class? value)) value]
      [(%function-as-class name)]
      [inference #f]
      [else (%bad-parse-form "not defined as syntax class" name)])))

(define (%nested-attributes name class options declarations)
  (let* ([separator (%option options '#:attr-name-separator)]
         [text (symbol->string (syntax-e name))]
         [prefix (if (string=? text "") "" (string-append text (if separator (syntax-e separator) ".")))])
    (and (not (%is-wildcard? name))
         (map (λ (entry)
                (%attribute (%name-like name (string-append prefix (symbol->string (car entry)))) (cadr entry) #f))
              (%syntax-class-attributes class)))))

;; Lists

(define (%is-ellipsis? syntax)
  (or (%is-name? syntax (quote-syntax ...)) (%is-name? syntax (quote-syntax ...+))))

;; Parses what is left of the list `whole`. In a sequence it gives a head pattern, which ends where the list does.
(define (%parse-items items whole is-sequence? declarations)
  (let ([meaning (and (pair? items) (%pattern-meaning (car items) declarations))]
        [tail (λ (syntax) (%parse-tail syntax is-sequence? declarations))])
    (cond
      [(null? items) (if is-sequence? %empty-head (%datum-pattern '()))]
      [(not (pair? items)) (tail items)]
      [(or (%pattern-form? meaning) (%pattern-expander? meaning)) (tail (datum->syntax whole items whole))]
      [(and (pair? (cdr items)) (%is-ellipsis? (cadr items)) (not (%parsed? (%declared (cadr items) declarations))))
       (let ([repeats (%parse-repeats (car items) (cadr items) declarations)]
             [ends-list? (and (null? (cddr items)) (not is-sequence?))])
         (if (and ends-list? (%is-plain-repeat? repeats))
             (%each-pattern (car repeats))
             (%sequence-pattern (%repeats-pattern repeats ends-list?)
                                (%parse-items (cddr items) whole is-sequence? declarations))))]
      [else (let ([first (%parse-pattern (car items) declarations)])
              (%sequence-pattern first (%parse-items (cdr items) whole is-sequence? declarations)))])))

(define (%parse-tail written is-sequence? declarations)
  (let* ([syntax (%expand-pattern written declarations)] [items (syntax->list syntax)])
    (cond
      [(not is-sequence?) (%parse-single syntax declarations)]
      [(%starts-with? syntax (quote-syntax ~rest)) (%parse-tail (%only-operand syntax (cdr items)) #t declarations)]
      [(and items (not (and (pair? items) (%pattern-form? (%pattern-meaning (car items) declarations)))))
       (%parse-items items syntax #t declarations)]
      [else (%bad-parse-form "expected proper list pattern" syntax)])))

(define (%is-plain-repeat? repeats)
  (let* ([repeat (car repeats)] [pattern (%parsed-repeat-pattern repeat)])
    (and (null? (cdr repeats))
         (%parsed-variable? pattern)
         (not (eq? (%parsed-variable-test pattern) 'with-role))
         (eqv? (%parsed-repeat-least repeat) 0)
         (eqv? (%parsed-repeat-most repeat) +inf.0))))

(define (%parse-repeats syntax ellipsis declarations)
  (if (%is-name? ellipsis (quote-syntax ...+))
      (list (%parsed-repeat (%parse-pattern syntax declarations) #f 1 +inf.0 #f #f #f))
      (%parse-alternatives syntax declarations)))

(define (%parse-alternatives written declarations)
  (let ([syntax (%expand-pattern written declarations)])
    (cond
      [(or (%starts-with? syntax (quote-syntax ~alt)) (%starts-with? syntax (quote-syntax ~or)))
       (when (null? (%pattern-operands syntax)) (%bad-parse-form "expected at least one pattern" syntax))
       (append-map (λ (operand) (%parse-alternatives operand declarations)) (%pattern-operands syntax))]
      [(%starts-with? syntax (quote-syntax ~once)) (list (%parse-once syntax 1 '(#:too-few 1) declarations))]
      [(%starts-with? syntax (quote-syntax ~optional)) (list (%parse-once syntax 0 '(#:defaults 1) declarations))]
      [(%starts-with? syntax (quote-syntax ~between)) (list (%parse-between syntax declarations))]
      [else (list (%parsed-repeat (%parse-pattern syntax declarations) #f 0 +inf.0 #f #f #f))])))

(define (%parse-once syntax least own-option declarations)
  (let* ([operands (%at-least 1 syntax (%pattern-operands syntax))]
         [options (%only-options (cdr operands) (list own-option '(#:name 1) '(#:too-many 1)))]
         [pattern (%parse-pattern (car operands) declarations)])
    (%parsed-repeat pattern #t least 1
                    (%count-message options '#:too-few "missing required occurrence of ")
                    (%count-message options '#:too-many "too many occurrences of ")
                    (%parse-defaults options pattern declarations))))

(define (%parse-between syntax declarations)
  (let* ([operands (%at-least 3 syntax (%pattern-operands syntax))]
         [options (%only-options (cdddr operands) '((#:name 1) (#:too-few 1) (#:too-many 1)))]
         [least (syntax-e (second operands))]
         [most (syntax-e (third operands))])
    (unless (exact-nonnegative-integer? least) (%bad-parse-form "expected exact nonnegative integer" (second operands)))
    (unless (or (exact-nonnegative-integer? most) (eqv? most +inf.0))
      (%bad-parse-form "expected exact nonnegative integer or +inf.0" (third operands)))
    (when (> least most) (%bad-parse-form "minimum larger than maximum repetition constraint" syntax))
    (%parsed-repeat (%parse-pattern (car operands) declarations) #f least most
                    (%count-message options '#:too-few "too few occurrences of ")
                    (%count-message options '#:too-many "too many occurrences of ")
                    #f)))

(define (%count-message options keyword start)
  (let ([name (%option options '#:name)])
    (cond
      [(%option options keyword)]
      [(not name) #f]
      [(%constant-string name) (string-append start (syntax-e name))]
      [else `(let ([name ,name]) (and name (format "~a~a" ,start name)))])))

;; An action, or false.
(define (%parse-defaults options pattern declarations)
  (let* ([written (%option options '#:defaults)]
         [defaults (and written (%parse-bindings (%list-of written "bindings")))])
    (when (and defaults (not (%declarations-inference declarations)))
      (for ([attribute (in-list (%parsed-attributes defaults))]
            #:unless (%find-attribute attribute (%parsed-attributes pattern)))
        (%bad-parse-form "attribute not bound in the pattern" (%attribute-name attribute))))
    defaults))

(define (%parse-bindings bindings)
  (%actions-pattern (map (λ (binding)
                           (syntax-case binding ()
                             [(attribute value) (%bind-pattern (%parse-attribute #'attribute) #'value)]
                             [_ (%bad-parse-form "expected bind clause" binding)]))
                         bindings)))

(define (%parse-attribute written)
  (syntax-case written ()
    [name (identifier? #'name) (%attribute #'name 0 #f)]
    [(name depth) (and (identifier? #'name) (exact-nonnegative-integer? (syntax-e #'depth)))
                  (%attribute #'name (syntax-e #'depth) #f)]
    [_ (%bad-parse-form "expected attribute name with optional depth declaration" written)]))
