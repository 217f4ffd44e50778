;; The pattern forms of `syntax-parse`, whose names start with `~`.

(define-syntax-rule (%parsing (form operands declarations) body ...)
  (%pattern-form (λ (form operands declarations) body ...)))

(define (%bad-pattern form)
  (%bad-parse-form (format "bad ~a pattern" (%form-name form)) form))

(define (%at-least count form operands)
  (if (>= (length operands) count) operands (%bad-pattern form)))

(define (%only-operand form operands)
  (if (= (length operands) 1) (car operands) (%bad-pattern form)))

(define (%name-operand form operands)
  (if (and (pair? operands) (identifier? (car operands))) (car operands) (%bad-pattern form)))

;; Single terms

(define-syntax ~var
  (%parsing (form operands declarations)
    (let ([name (%name-operand form operands)])
      (if (null? (cdr operands))
          (%parse-variable name declarations)
          (%parse-class-use name (cadr operands) (%only-options (cddr operands) '((#:role 1) (#:attr-name-separator 1)))
                            declarations)))))

(define-syntax ~literal
  (%parsing (form operands declarations)
    (%parse-literal (%name-operand form operands) (cdr operands))))

(define-syntax ~datum
  (%parsing (form operands declarations) (%datum-pattern (syntax->datum (%only-operand form operands)))))

(define-syntax ~rest
  (%parsing (form operands declarations) (%parse-single (%only-operand form operands) declarations)))

(define-syntax ~not
  (%parsing (form operands declarations)
    (%not-pattern (%parse-single (%only-operand form operands) declarations) 'single)))

;; Forms whose kind is that of their operands

(define-syntax ~and
  (%parsing (form operands declarations)
    (let* ([conjuncts (%parse-each form operands declarations)] [proper (filter-not %is-action? conjuncts)])
      (when (and (ormap %is-head? proper) (not (andmap %is-head? proper)) (not (%declarations-inference declarations)))
        (%bad-parse-form "single-term patterns and head patterns are not allowed together" form))
      (%and-pattern conjuncts))))

(define-syntax ~or* (%pattern-form %parse-or))
(define-syntax ~or (%pattern-form %parse-or))

(define (%parse-or form operands declarations)
  (%or-pattern (map (λ (operand) (%parse-pattern operand declarations)) operands)))

(define-syntax ~describe
  (%parsing (form operands declarations)
    (let-values ([(options rest) (%take-options operands '((#:opaque 0) (#:role 1)))])
      (unless (= (length rest) 2) (%bad-pattern form))
      (%described-pattern (%parse-pattern (cadr rest) declarations) (assq '#:opaque options) (car rest)
                          (%option options '#:role)))))

(define-syntax ~commit
  (%parsing (form operands declarations)
    (%delimited-pattern (%parse-pattern (%only-operand form operands) declarations) #t)))

(define-syntax ~delimit-cut
  (%parsing (form operands declarations)
    (%delimited-pattern (%parse-pattern (%only-operand form operands) declarations) #f)))

(define-syntax ~post
  (%parsing (form operands declarations)
    (%stepped-pattern (%parse-pattern (%only-operand form operands) declarations) 'post)))

;; Heads

(define-syntax ~seq
  (%parsing (form operands declarations) (%parse-items operands form #t declarations)))

(define-syntax ~optional
  (%parsing (form operands declarations)
    (let* ([pattern (%parse-pattern (car (%at-least 1 form operands)) declarations)]
           [defaults (%parse-defaults (%only-options (cdr operands) '((#:defaults 1))) pattern declarations)])
      (%or-pattern (list pattern (if defaults (%as-head defaults) %empty-head))))))

(define-syntax ~peek
  (%parsing (form operands declarations)
    (%peek-pattern (%parse-head (%only-operand form operands) declarations))))

(define-syntax ~peek-not
  (%parsing (form operands declarations)
    (%not-pattern (%parse-head (%only-operand form operands) declarations) 'head)))

;; `%parse-alternatives` knows these.

(define-syntax ~alt (%pattern-form %outside-ellipsis))
(define-syntax ~once (%pattern-form %outside-ellipsis))
(define-syntax ~between (%pattern-form %outside-ellipsis))

(define (%outside-ellipsis form operands declarations)
  (%bad-parse-form "pattern keyword not allowed here" (car (syntax-e form))))

;; Actions

(define-syntax ~bind (%parsing (form operands declarations) (%parse-bindings operands)))
(define-syntax ~do (%parsing (form operands declarations) (%do-pattern operands)))
(define-syntax ~undo (%parsing (form operands declarations) (%undo-pattern operands)))

(define-syntax ~fail
  (%parsing (form operands declarations)
    (let-values ([(options rest) (%take-options operands '((#:when 1) (#:unless 1)))])
      (when (or (> (length options) 1) (> (length rest) 1)) (%bad-pattern form))
      (%fail-pattern (cond [(null? options) #t] [(%option options '#:when)] [else `(not ,(%option options '#:unless))])
                     (and (pair? rest) (car rest))))))

(define-syntax ~parse
  (%parsing (form operands declarations)
    (unless (= (length operands) 2) (%bad-pattern form))
    (%computed-pattern (%parse-single (car operands) declarations) (cadr operands))))

;; Names that are only parts of other forms

(define-syntax (~! form) (%keyword-as-expression form))
(define-syntax (...+ form) (%keyword-as-expression form))
(define-syntax (%syntax/parse:pattern form) (%keyword-as-expression form))

(define (%keyword-as-expression form)
  (raise-syntax-error #f "keyword used out of context" form))
