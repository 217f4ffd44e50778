;; Syntax objects, on the operations of the expander's kernel.

(define-inline (syntax-e syntax)
  (%expect 'syntax-e [syntax syntax?])
  (%kernel content syntax))

(define-inline (syntax->datum syntax)
  (%expect 'syntax->datum [syntax syntax?])
  (%kernel datum syntax))

(define-inline (syntax->list syntax)
  (%expect 'syntax->list [syntax syntax?])
  (let ([content (%kernel content syntax)])
    (and (list? content) content)))

(define-inline (datum->syntax context datum [place #f] [model #f] [ignored #f])
  (%expect 'datum->syntax
           [context "(or/c syntax? #f)" (or (not context) (syntax? context))]
           [place "(or/c syntax? list? vector? srcloc? #f)"
                  (or (not place) (syntax? place) (srcloc? place) (%place-data? place))]
           [model "(or/c syntax? #f)" (or (not model) (syntax? model))])
  (%datum->syntax context datum place model))

;; A source, a line, a column, a position and a length.
(define (%place-data? place)
  (let ([parts (if (vector? place) (vector->list place) place)])
    (and (list? parts)
         (= (length parts) 5)
         (andmap (λ (part least) (or (not part) (and (exact-integer? part) (>= part least)))) (cdr parts) '(1 0 1 0)))))

;; A place that is given as numbers is only data, so it is kept as a property.
(define (%datum->syntax context datum place model)
  (let ([made (%kernel datum->syntax context datum place model)]
        [given (cond
                 [(syntax? place) (%property place %given-place)]
                 [(vector? place) (vector->list place)]
                 [(srcloc? place) (list (srcloc-source place) (srcloc-line place) (srcloc-column place)
                                        (srcloc-position place) (srcloc-span place))]
                 [else place])])
    (if (and given (not (syntax? datum))) (%with-property made %given-place given) made)))

(define %given-place (string->uninterned-symbol "place"))

(define (%place-part who syntax index)
  (%expect who [syntax syntax?])
  (let ([place (or (%property syntax %given-place) (%kernel place syntax))])
    (and place (list-ref place index))))

(define (syntax-source syntax)
  (let ([source (%place-part 'syntax-source syntax 0)])
    (if (and source (not (%property syntax %given-place))) (string->path source) source)))

(define (syntax-line syntax) (%place-part 'syntax-line syntax 1))
(define (syntax-column syntax) (%place-part 'syntax-column syntax 2))
(define (syntax-position syntax) (%place-part 'syntax-position syntax 3))
(define (syntax-span syntax) (%place-part 'syntax-span syntax 4))

(define (syntax-srcloc syntax)
  (and (syntax-position syntax)
       (srcloc (syntax-source syntax) (syntax-line syntax) (syntax-column syntax) (syntax-position syntax)
               (syntax-span syntax))))

(define (syntax-original? syntax)
  (%expect 'syntax-original? [syntax syntax?])
  (%kernel original? syntax))

;; Properties are an association list, the newest first.

(define (%property syntax key)
  (let ([entry (assq key (%kernel attached syntax))])
    (if entry (cdr entry) (and (eq? key 'paren-shape) (%kernel bracket syntax)))))

(define (%with-property syntax key value)
  (%kernel attach syntax (cons (cons key value) (%other-properties syntax key))))

(define (%other-properties syntax key)
  (filter (λ (entry) (not (eq? (car entry) key))) (%kernel attached syntax)))

(define syntax-property
  (case-lambda
    [(syntax key) (%expect 'syntax-property [syntax syntax?]) (%property syntax key)]
    [(syntax key value) (%expect 'syntax-property [syntax syntax?]) (%with-property syntax key value)]
    [(syntax key value preserved?)
     (%expect 'syntax-property [key "a symbol, since the property is preserved" (or (not preserved?) (symbol? key))])
     (syntax-property syntax key value)]))

(define (syntax-property-remove syntax key)
  (%expect 'syntax-property-remove [syntax syntax?])
  (if (eq? key 'paren-shape) (%with-property syntax key #f) (%kernel attach syntax (%other-properties syntax key))))

(define (syntax-property-symbol-keys syntax)
  (%expect 'syntax-property-symbol-keys [syntax syntax?])
  (let ([keys (cons 'paren-shape (remq 'paren-shape (map car (%kernel attached syntax))))])
    (filter (λ (key) (and (symbol? key) (not (eq? key %given-place)) (or (not (eq? key 'paren-shape)) (%property syntax key))))
            keys)))

(define (syntax-track-origin syntax original name)
  (%expect 'syntax-track-origin [syntax syntax?] [original syntax?] [name identifier?])
  (for/fold ([syntax syntax])
            ([entry (in-list (cons (cons 'origin (cons name (or (%property original 'origin) '())))
                                   (%other-properties original 'origin)))]
             #:unless (eq? (car entry) %given-place))
    (let ([own (%property syntax (car entry))])
      (%with-property syntax (car entry) (if own (cons own (cdr entry)) (cdr entry))))))

;; Since Racket 8.3, arming does nothing.
(define (syntax-protect syntax) syntax)
(define (syntax-arm syntax [inspector #f] [use-mode? #f]) syntax)
(define (syntax-disarm syntax inspector) syntax)
(define (syntax-rearm syntax model [use-mode? #f]) syntax)

;; Identifiers

(define-inline (bound-identifier=? left right [phase #f])
  (%expect 'bound-identifier=? [left identifier?] [right identifier?])
  (%kernel bind-alike? left right))

(define-inline (free-identifier=? left right [left-phase (%kernel phase)] [right-phase left-phase])
  (%expect 'free-identifier=? [left identifier?] [right identifier?])
  (%kernel mean-alike? left right left-phase right-phase))

(define (free-transformer-identifier=? left right) (free-identifier=? left right (+ (%kernel phase) 1)))
(define (free-template-identifier=? left right) (free-identifier=? left right (- (%kernel phase) 1)))

;; Modules are no values, so a binding of a module is described by its names alone.
(define (identifier-binding name [phase (%kernel phase)] [top-level-symbol? #f])
  (%expect 'identifier-binding [name identifier?])
  (let ([binding (%kernel binding name phase)])
    (if (pair? binding) (list 'module (car binding) 'module (syntax-e name) 0 0 0) binding)))

(define (identifier-transformer-binding name [phase (%kernel phase)]) (identifier-binding name (+ phase 1)))
(define (identifier-template-binding name) (identifier-binding name (- (%kernel phase) 1)))

(define (identifier-binding-symbol name [phase (%kernel phase)])
  (let ([binding (identifier-binding name phase)])
    (if (pair? binding) (cadr binding) (syntax-e name))))

(define (check-duplicate-identifier names)
  (%expect 'check-duplicate-identifier [names "(listof identifier?)" (and (list? names) (andmap identifier? names))])
  (let ([seen (make-hasheq)])
    (for/or ([name (in-list names)])
      (let ([alike (hash-ref seen (syntax-e name) '())])
        (hash-set! seen (syntax-e name) (cons name alike))
        (and (ormap (λ (other) (bound-identifier=? name other)) alike) name)))))

(define %temporaries-made 0)

(define (generate-temporaries items)
  (let ([all (if (syntax? items) (syntax->list items) (%syntax-items items))])
    (%expect 'generate-temporaries [items "(or/c list? syntax->list)" all])
    (for/list ([item (in-list all)])
      (let ([datum (if (syntax? item) (syntax-e item) item)])
        (set! %temporaries-made (+ %temporaries-made 1))
        ((make-syntax-introducer)
         (datum->syntax #f (string->symbol (format "~a~a" (cond
                                                            [(keyword? datum) (keyword->string datum)]
                                                            [(or (symbol? datum) (string? datum)) datum]
                                                            [else 'temp])
                                                   %temporaries-made))))))))

;; The items of a list whose end may be a syntax list, or false.
(define (%syntax-items items)
  (cond
    [(null? items) '()]
    [(pair? items) (let ([rest (%syntax-items (cdr items))]) (and rest (cons (car items) rest)))]
    [else (and (syntax? items) (syntax->list items))]))

;; Scopes

(define (%introducer scopes usual)
  (λ (syntax [mode usual])
    (%expect 'syntax-introducer [syntax syntax?] [mode "(or/c 'flip 'add 'remove)" (memq mode '(flip add remove))])
    (for/fold ([syntax syntax]) ([scope (in-list scopes)]) (%kernel change-scope syntax scope mode))))

(define (make-syntax-introducer [as-use-site? #f])
  (%introducer (list (if as-use-site? (%kernel new-scope #t) (%kernel new-scope))) 'flip))

(define %interned-introducers (make-hasheq))

(define (make-interned-syntax-introducer key)
  (%expect 'make-interned-syntax-introducer [key symbol?])
  (hash-ref! %interned-introducers key make-syntax-introducer))

(define (make-syntax-delta-introducer extended base [phase #f])
  (%expect 'make-syntax-delta-introducer [extended identifier?] [base "(or/c syntax? #f)" (or (not base) (syntax? base))])
  (%introducer (filter (λ (scope) (not (and base (%kernel has-scope? base scope)))) (%kernel scopes extended)) 'add))

;; Errors

;; The diagnostic is what scvc reports if nobody catches it.
(struct %syntax-error exn:fail:syntax (diagnostic))

(define (%raise-syntax-error who message whole part others suffix)
  (let* ([culprits (filter syntax? (list part whole))]
         [placed (findf syntax-line culprits)]
         [summary (format "~a: ~a" (or who (%form-name whole)) message)]
         [forms (%quoted-forms (%plain-datum whole) (%plain-datum part))]
         [place (if placed (format "~a:~a:~a: " (syntax-source placed) (syntax-line placed) (syntax-column placed)) "")])
    (raise (%syntax-error (%frozen (string-append place summary forms suffix))
                          (current-continuation-marks)
                          (append (if (pair? culprits) (list (car culprits)) '()) others)
                          (%kernel diagnostic (string-append summary suffix) placed)))))

(define (%plain-datum form)
  (syntax->datum (datum->syntax #f form)))

(define (%form-name whole)
  (let ([content (and (syntax? whole) (syntax-e whole))])
    (cond
      [(symbol? content) content]
      [(and (pair? content) (identifier? (car content))) (syntax-e (car content))]
      [else '?])))

;; What the kernel raises for a fault that the code of a macro may handle.
(define (%syntax-error-of message diagnostic)
  (%syntax-error message (current-continuation-marks) '() diagnostic))
