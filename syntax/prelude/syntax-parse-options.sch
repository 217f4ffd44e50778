;; What stands around the patterns of `syntax-parse`: options, literals, conventions and pattern directives.

;; The form whose patterns are being parsed.
(define %parse-form (make-parameter #f))

(define (%bad-parse-form message part)
  (raise-syntax-error #f message (%parse-form) part))

(define (%list-of syntax what)
  (or (syntax->list syntax) (%bad-parse-form (format "expected list of ~a" what) syntax)))

;; Options

;; `table` lists each keyword with its count of operands. Gives the options at the start of `items`, each as a list of
;; its keyword and operands, and the items that are left.
(define (%take-options items table)
  (let next ([items items] [options '()])
    (let* ([keyword (and (pair? items) (syntax-e (car items)))] [entry (assq keyword table)])
      (cond
        [(not (keyword? keyword)) (values (reverse options) items)]
        [(not entry) (%bad-parse-form "unexpected keyword" (car items))]
        [(<= (length items) (cadr entry)) (%bad-parse-form "too few arguments for keyword" (car items))]
        [else (next (drop (cdr items) (cadr entry)) (cons (cons keyword (take (cdr items) (cadr entry))) options))]))))

(define (%only-options items table)
  (let-values ([(options rest) (%take-options items table)])
    (if (null? rest) options (%bad-parse-form "unexpected terms after the options" (car rest)))))

;; The operand of an option that may be given once, or false.
(define (%option options keyword)
  (let ([given (%options-named options keyword)])
    (cond
      [(null? given) #f]
      [(null? (cdr given)) (cadar given)]
      [else (%bad-parse-form (format "duplicate keyword option ~a" keyword) (cadr (cadr given)))])))

(define (%options-named options keyword)
  (filter (λ (option) (eq? (car option) keyword)) options))

;; The items of an option whose operand is a list, and which may be repeated.
(define (%option-items options keyword)
  (append-map (λ (option) (%list-of (cadr option) (keyword->string keyword))) (%options-named options keyword)))

;; Declarations

;; `entries` pairs names with the patterns of literals, or with class declarations. `conventions` pairs symbols and
;; regular expressions with uses of classes. `inference` is `plain` or `nested` while a class's attributes are inferred.
(struct %declarations (entries conventions colons? inference))
(struct %class-declaration (use options used?) #:mutable)

(define %declaration-options
  '((#:literals 1) (#:datum-literals 1) (#:literal-sets 1) (#:conventions 1) (#:local-conventions 1)
    (#:disable-colon-notation 0)))

(define (%parse-declarations options inference)
  (let ([entries (append (map %literal-entry (%option-items options '#:literals))
                         (map %datum-literal-entry (%option-items options '#:datum-literals))
                         (append-map %literal-set-entries (%option-items options '#:literal-sets)))])
    (let ([twice (check-duplicate-identifier (map car entries))])
      (when twice (%bad-parse-form "duplicate literal declaration" twice)))
    (%declarations entries
                   (map %convention-rule (append (%option-items options '#:local-conventions)
                                                 (append-map %named-conventions
                                                             (%option-items options '#:conventions))))
                   (not (assq '#:disable-colon-notation options))
                   inference)))

(define (%declared name declarations)
  (let ([entry (assf (λ (other) (bound-identifier=? name other)) (%declarations-entries declarations))])
    (and entry (cdr entry))))

;; Literals

;; Gives the name in patterns, the name that it stands for, and what follows them.
(define (%literal-parts syntax)
  (let ([parts (if (identifier? syntax) (list syntax syntax) (syntax->list syntax))])
    (if (and parts (>= (length parts) 2) (identifier? (car parts)) (identifier? (cadr parts)))
        parts
        (%bad-parse-form "expected literal entry" syntax))))

(define (%literal-entry syntax)
  (let ([parts (%literal-parts syntax)])
    (cons (car parts) (%parse-literal (cadr parts) (cddr parts)))))

(define (%parse-literal name options)
  (let ([phase (%phase-option (%only-options options '((#:phase 1))))])
    (%literal-pattern name phase phase)))

(define (%phase-option options)
  (or (%option options '#:phase) '(syntax-local-phase-level)))

(define (%datum-literal-entry syntax)
  (let ([parts (%literal-parts syntax)])
    (%only-options (cddr parts) '())
    (cons (car parts) (%datum-pattern (syntax-e (cadr parts))))))

;; Each member is a list of a symbol, the name that it stands for, and how many phases above that of the running macro's
;; use the name is bound. That is false for a datum literal.
(struct %literal-set (members))

(define (%members-of-set name)
  (let ([value (and (identifier? name) (%static-value name))])
    (if (%literal-set? value)
        (%literal-set-members value)
        (%bad-parse-form "expected identifier defined as a literal-set" name))))

(define (%literal-set-entries syntax)
  (let* ([parts (if (pair? (syntax->list syntax)) (syntax->list syntax) (list syntax))]
         [options (%only-options (cdr parts) '((#:at 1) (#:phase 1)))]
         [context (or (%option options '#:at) (car parts))])
    (map (λ (member)
           (cons (datum->syntax context (first member) context)
                 (if (third member)
                     (%literal-pattern (second member) (%phase-option options) (%member-phase member))
                     (%datum-pattern (syntax-e (second member))))))
         (%members-of-set (car parts)))))

(define (%member-phase member) `(+ (syntax-local-phase-level) ,(third member)))

(define-syntax (define-literal-set form)
  (parameterize ([%parse-form form])
    (let*-values ([(operands) (%at-least 2 form (%pattern-operands form))]
                  [(options rest) (%take-options (cdr operands)
                                                 '((#:for-template 0) (#:for-syntax 0) (#:for-label 0) (#:phase 1)
                                                   (#:literal-sets 1) (#:datum-literals 1)))])
      (unless (identifier? (car operands)) (%bad-parse-form "expected identifier" (car operands)))
      (%code->syntax
       (if (or (assq '#:for-label options) (and (assq '#:phase options) (not (syntax-e (%option options '#:phase)))))
           '(%unsupported "literal sets at the label phase")
           `(define-syntax ,(car operands)
              (%literal-set (list ,@(map (λ (member)
                                           `(list ',(first member) (quote-syntax ,(second member)) ,(third member)))
                                         (%parse-members options (%only-operand form rest)))))))))))

;; Code runs one phase above the macro's use, and the literals' phase is counted from the module around this code.
(define (%parse-members options literals)
  (let* ([phase (%literal-set-phase options)]
         [members (λ (entries shift)
                    (map (λ (parts) (list (syntax-e (car parts)) (cadr parts) shift)) (map %literal-parts entries)))]
         [all (append (append-map %members-of-set (%option-items options '#:literal-sets))
                      (members (%option-items options '#:datum-literals) #f)
                      (members (%list-of literals "literals") (- (+ phase 1) (syntax-local-phase-level))))]
         [twice (check-duplicates all #:key first)])
    (if twice (%bad-parse-form "duplicate literal" (second twice)) all)))

(define (%literal-set-phase options)
  (let ([written (%option options '#:phase)])
    (cond
      [(assq '#:for-template options) -1]
      [(assq '#:for-syntax options) 1]
      [(not written) 0]
      [(exact-integer? (syntax-e written)) (syntax-e written)]
      [else (%bad-parse-form "expected phase-level (exact integer)" written)])))

(define-syntax (literal-set->predicate form)
  (parameterize ([%parse-form form])
    (%code->syntax
     `(λ (name [phase (syntax-local-phase-level)])
        (or ,@(map (λ (member)
                     (if (third member)
                         `(free-identifier=? name (quote-syntax ,(second member)) phase ,(%member-phase member))
                         `(eq? (syntax-e name) ',(second member))))
                   (%members-of-set (%only-operand form (%pattern-operands form)))))))))

;; Conventions

(struct %conventions (rules))

(define-syntax (define-conventions form)
  (parameterize ([%parse-form form])
    (syntax-case form ()
      [(_ name rule ...)
       (and (identifier? #'name) (andmap %convention-rule (syntax->list #'(rule ...))))
       #'(define-syntax name (%conventions (syntax->list (quote-syntax (rule ...)))))]
      [(_ (name . formals) rule ...) #'(%unsupported "conventions with parameters")]
      [(_ name rule ...) (%bad-parse-form "expected name or name with formal parameters" #'name)])))

(define (%named-conventions name)
  (let ([value (and (identifier? name) (%static-value name))])
    (if (%conventions? value)
        (%conventions-rules value)
        (%bad-parse-form "expected identifier defined as a conventions" name))))

(define (%convention-rule written)
  (syntax-case written ()
    [(names use) (or (identifier? #'names) (regexp? (syntax-e #'names))) (cons (syntax-e #'names) #'use)]
    [_ (%bad-parse-form "expected convention rule" written)]))

(define (%conventional-class name declarations)
  (let* ([symbol (syntax-e name)]
         [rule (assf (λ (names) (if (symbol? names) (eq? names symbol) (regexp-match? names (symbol->string symbol))))
                     (%declarations-conventions declarations))])
    (and rule (cdr rule))))

;; Directives

(define %directives
  '((#:declare 2) (#:role 1) (#:with 2) (#:attr 2) (#:when 1) (#:fail-when 2) (#:fail-unless 2) (#:and 1) (#:post 1)
    (#:do 1) (#:undo 1) (#:cut 0)))

;; Takes a pattern with its directives off `items`. Gives them as one pattern, and the items that are left.
(define (%parse-directed items parse declarations)
  (let*-values ([(directives rest) (%take-options (cdr items) %directives)]
                [(main directives) (%parse-declaring (car items) parse directives declarations)])
    (values (%and-pattern (cons main (%parse-directives directives declarations))) rest)))

;; Parses a pattern under the `#:declare` directives that follow it. Gives it, and the directives after those.
(define (%parse-declaring syntax parse directives declarations)
  (let next ([directives directives] [entries '()])
    (if (and (pair? directives) (eq? (caar directives) '#:declare))
        (let ([name (second (car directives))]
              [options (if (and (pair? (cdr directives)) (eq? (caadr directives) '#:role))
                           (list (cadr directives))
                           '())])
          (unless (identifier? name) (%bad-parse-form "expected identifier" name))
          (next (drop (cdr directives) (length options))
                (cons (cons name (%class-declaration (third (car directives)) options #f)) entries)))
        (let* ([all (append entries (%declarations-entries declarations))]
               [pattern (parse syntax (%declarations all (%declarations-conventions declarations)
                                                     (%declarations-colons? declarations)
                                                     (%declarations-inference declarations)))]
               [unused (findf (λ (entry) (not (%class-declaration-used? (cdr entry)))) entries)])
          (when unused (%bad-parse-form "identifier in #:declare clause does not appear in pattern" (car unused)))
          (values pattern directives)))))

(define (%parse-directives directives declarations)
  (cond
    [(null? directives) '()]
    [(eq? (caar directives) '#:with)
     (let-values ([(pattern others) (%parse-declaring (second (car directives)) %parse-single (cdr directives)
                                                      declarations)])
       (cons (%stepped-pattern (%computed-pattern pattern (third (car directives))) 'post)
             (%parse-directives others declarations)))]
    [else (cons (%parse-directive (caar directives) (cdar directives) declarations)
                (%parse-directives (cdr directives) declarations))]))

(define (%parse-directive keyword operands declarations)
  (case keyword
    [(#:attr) (%bind-pattern (%parse-attribute (first operands)) (second operands))]
    [(#:when) (%stepped-pattern (%fail-pattern `(not ,(first operands)) #f) 'post)]
    [(#:fail-when) (%stepped-pattern (%fail-pattern (first operands) (second operands)) 'post)]
    [(#:fail-unless) (%stepped-pattern (%fail-pattern `(not ,(first operands)) (second operands)) 'post)]
    [(#:and) (%parse-action (first operands) declarations)]
    [(#:post) (%stepped-pattern (%parse-action (first operands) declarations) 'post)]
    [(#:do) (%do-pattern (%list-of (first operands) "definitions and expressions"))]
    [(#:undo) (%undo-pattern (%list-of (first operands) "definitions and expressions"))]
    [(#:cut) %cut-pattern]
    [(#:role) (%bad-parse-form "#:role can only appear immediately after #:declare clause" (first operands))]
    [else (%bad-parse-form "#:declare can only appear immediately after pattern or #:with clause" (first operands))]))
