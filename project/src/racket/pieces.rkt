;; Reads a file, cuts its modules into pieces, and puts a mark in front of each.
(module scvc-pieces racket/base
  (require racket/match racket/list 'scvc-marks)
  (provide (struct-out piece) (struct-out unit) marked-module exports-of-library binding-key)

  ;; `role` is "form", "export" or "clause" for source text that scvc can read, and "unreadable" for the rest.
  (struct piece (unit source form role is-contract words))
  ;; A module. `path` names the submodules that lead to it, and `rest` is the piece for code that no mark claims.
  (struct unit (path is-late is-inside [rest #:mutable]))

  ;; How often `contract-out` and its like go on to put more code at the end of a module.
  (define ROUNDS 3)

  ;; Each name that a library exports, with its binding.
  (define (exports-of-library library)
    (parameterize ([current-namespace (variable-reference->empty-namespace (#%variable-reference))])
      (namespace-require `(for-label ,library))
      (define-values (variables macros) (module->exports library))
      (for*/list ([phase (append variables macros)] #:when (memv (car phase) '(0 1)) [export (cdr phase)])
        (cons (car export) (binding-key (identifier-binding (namespace-symbol->identifier (car export)) #f))))))

  ;; The module that defines a name, and what it calls it.
  (define (binding-key binding)
    (and (pair? binding) (cons (resolved-module-path-name (module-path-index-resolve (first binding))) (second binding))))

  ;; Another `#%module-begin` might treat the marks, or the forms, in any way.
  (define known-languages (make-hash))
  (define (plain-language? language)
    (define (begin-of language) (assq '#%module-begin (hash-ref! known-languages language (λ () (exports-of-library language)))))
    (and (match language [(or (? symbol?) (cons 'lib _)) #t] [_ #f])
         (member (begin-of language) (map begin-of '(racket/base scheme/base)))))

  (define (words-in datum)
    (remove-duplicates
     (let gather ([datum datum] [found '()])
       (cond [(symbol? datum) (cons datum found)]
             [(pair? datum) (gather (car datum) (gather (cdr datum) found))]
             [(vector? datum) (gather (vector->list datum) found)]
             [(box? datum) (gather (unbox datum) found)]
             [else found]))
     eq?))

  (define (head-of form)
    (match (syntax->list form) [(cons (app syntax-e (? symbol? head)) _) head] [_ #f]))
  (define (operands form) (cdr (syntax->list form)))
  (define (has-options? form) (ormap (λ (part) (keyword? (syntax-e part))) (operands form)))
  (define (rebuilt form . parts) (datum->syntax form (cons (car (syntax->list form)) parts) form form))

  ;; Gives the module with its marks, its units and its pieces. A form whose head is among `rebound` stays whole.
  ;; `common` words are classified in each module, whether or not it has them.
  (define (marked-module source text rebound common)
    (define-values (units pieces count) (values '() '() 0))
    (define (add! unit source form role is-contract)
      (define datum (syntax->datum source))
      (define readable? (and role (reads-plainly? source datum text)))
      (set! pieces (cons (piece unit source form (if readable? role "unreadable") is-contract (words-in datum)) pieces))
      (set! count (add1 count))
      (sub1 count))
    (define (unit-at path late? inside? place)
      (or (findf (λ (unit) (equal? (unit-path unit) path)) units)
          (let ([new (unit path late? inside? #f)])
            (set! units (cons new units))
            (set-unit-rest! new (add! new place place #f #f))
            new)))
    (define (marked unit form [source form] [role "form"] [is-contract #f])
      (list #`(scvc-mark #,(add! unit source form role is-contract) #,ROUNDS) form))
    (define (head form) (let ([head (head-of form)]) (and (not (memq head rebound)) head)))

    (define (marked-export unit form spec)
      (cond [(not (eq? (head spec) 'contract-out)) (marked unit (rebuilt form spec) spec "export")]
            [(has-options? spec) (marked unit (rebuilt form spec) spec "export" #t)]
            [else (append-map (λ (clause) (marked unit (rebuilt form (rebuilt spec clause)) clause "clause" #t)) (operands spec))]))

    (define (marked-form unit form)
      (define (submodule name late? inside? header body)
        (define inner (unit-at (append (unit-path unit) (list (syntax-e name))) late? inside? name))
        (list #`(scvc-mark #f #,ROUNDS) (apply rebuilt form name (append header (marked-body inner body)))))
      (match* ((head form) (and (head form) (operands form)))
        [('provide specs) (append-map (λ (spec) (marked-export unit form spec)) specs)]
        [('provide/contract _) #:when (has-options? form) (marked unit form form "form" #t)]
        [('provide/contract clauses) (append-map (λ (clause) (marked unit (rebuilt form clause) clause "clause" #t)) clauses)]
        [('module+ (list* (? identifier? name) body)) (submodule name #t #t '() body)]
        [('module* (list* (? identifier? name) (and language (app syntax-e #f)) body)) (submodule name #t #t (list language) body)]
        [((and kind (or 'module 'module*)) (list* (? identifier? name) language body))
         #:when (plain-language? (syntax->datum language))
         (submodule name (eq? kind 'module*) #f (list language) body)]
        [(_ _) (marked unit form)]))

    (define (marked-body unit forms)
      (define own (words-in (list common (map syntax->datum forms))))
      (append (list (datum->syntax #f '(#%require (only 'scvc-marks))))
              (append-map (λ (form) (marked-form unit form)) forms)
              (list #`(scvc-mark #f #,ROUNDS) #`(scvc-classify #,(datum->syntax #f 'context) #,own))))

    (match-define (list* _ name language body) (syntax->list source))
    (define root (unit-at '() #f #f (datum->syntax #f '())))
    (define forms (match body [(list only) #:when (eq? (head-of only) '#%module-begin) (operands only)] [_ body]))
    (define whole
      (if (plain-language? (syntax->datum language)) (apply rebuilt source name language (marked-body root forms)) source))
    (values whole (reverse units) (reverse pieces)))

  ;; Whether the form is what the usual reader makes of its text. The file's language may have another.
  (define (reads-plainly? form datum text)
    (with-handlers ([exn:fail? (λ (_) #f)])
      (define start (sub1 (syntax-position form)))
      (define port (open-input-string (substring text start (+ start (syntax-span form)))))
      (and (equal? (parameterize ([read-accept-reader #f] [read-accept-lang #f]) (read port)) datum) (eof-object? (read port))))))
