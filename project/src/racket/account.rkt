;; Expands a file, and tells what its names mean and what each of its pieces defines, mentions and assigns.
;; `core/src/account.rs` describes the answer.
(module scvc-account racket/base
  (require racket/match racket/list setup/dirs 'scvc-pieces)
  (provide account)

  ;; The forms that pieces are cut by. They are trusted only if they turn out to be Racket's.
  (define STRUCTURAL '(provide provide/contract contract-out module module* module+))
  (define IMPLICIT '(#%app #%datum #%top))

  ;; ---------------------------------------------------------------- modules and libraries

  ;; From a binding to the libraries of scvc's that export it, each with its name there.
  (define builtins (make-hash))
  (define tabled (make-hasheq))
  (define (table-libraries! libraries)
    (for ([library libraries]
          #:unless (hash-ref tabled library #f)
          #:when (with-handlers ([exn:fail? (λ (_) #f)]) (module-declared? library (eq? library 'racket))))
      (hash-set! tabled library #t)
      (for ([export (exports-of-library library)])
        (hash-update! builtins (cdr export) (λ (known) (append known (list (cons library (car export))))) '()))))

  (define (module-name index) (resolved-module-path-name (module-path-index-resolve index)))
  (define (root-of name) (if (pair? name) (car name) name))
  (define (path-of name) (if (pair? name) (cdr name) '()))
  ;; The module that is being expanded has a symbol for a name, as do only the primitive ones.
  (define (own? name) (and (symbol? (root-of name)) (not (regexp-match? #rx"^#%|^scvc-" (symbol->string (root-of name))))))

  (define installation
    (for/list ([folder (list* (find-collects-dir) (find-user-pkgs-dir) (get-pkgs-search-dirs))] #:when folder)
      (regexp (string-append "^" (regexp-quote (path->string (path->directory-path (simplify-path folder))))))))

  (define (module-json name file)
    (define root (root-of name))
    (hasheq 'file (if (own? name) file (format "~a" root))
            'submodules (map symbol->string (path-of name))
            'is_installed (and (not (own? name)) (or (symbol? root) (ormap (λ (it) (regexp-match? it root)) installation)))))

  ;; Follows an import back through the modules that only pass it on.
  (define (first-export name symbol)
    (define origins
      (and (not (own? name))
           (let-values ([(variables macros) (module->exports (make-resolved-module-path name))])
             (for/or ([table (list variables macros)]) (assq symbol (cdr (or (assv 0 table) '(0))))))))
    (match origins
      [(list _ (cons (? module-path-index? index) _)) (first-export (beside index name) symbol)]
      [(list _ (cons (list index 0 original 0) _)) (first-export (beside index name) original)]
      [_ (cons name symbol)]))

  ;; The module that an index names, as seen from another.
  (define (beside index name)
    (define-values (path base) (module-path-index-split index))
    (if path (resolve path (if (module-path-index? base) (beside base name) name)) name))

  (define (resolve path from)
    (resolved-module-path-name ((current-module-name-resolver) path (make-resolved-module-path from) #f #f)))

  ;; ---------------------------------------------------------------- walking the expansion

  (define (core-head form)
    (match (syntax-e form)
      [(cons (? identifier? head) _) (match (identifier-binding head) [(list* _ symbol _) symbol] [_ (syntax-e head)])]
      [_ #f]))
  ;; The expander's own forms have no compile-time value.
  (define core-forms (let-values ([(variables macros) (module->exports ''#%core)]) (map car (cdr (assv 0 macros)))))
  (define (core-form? key) (and key (eq? (car key) '#%core) (memq (cdr key) core-forms)))
  (define (parts form) (cdr (syntax->list form)))

  (define (body-of module)
    (let splice ([forms (parts (last (syntax->list module)))])
      (append-map (λ (form) (if (eq? (core-head form) 'begin) (splice (parts form)) (list form))) forms)))

  ;; Calls `visit` with the binding of each name of a module, and whether it is assigned there. Quoted syntax counts.
  (define (each-reference form visit)
    (let walk ([part form])
      (cond [(identifier? part) (let ([key (binding-key (identifier-binding part))]) (when key (visit key #f)))]
            [(syntax? part)
             (match* ((core-head part) (syntax->list part))
               [('set! (list* _ (? identifier? target) _)) (visit (binding-key (identifier-binding target)) #t)]
               [(_ _) (void)])
             (walk (syntax-e part))]
            [(pair? part) (walk (car part)) (walk (cdr part))]
            [(vector? part) (walk (vector->list part))]
            [(box? part) (walk (unbox part))])))

  ;; Each run-time export of a `#%provide`, as its identifier and its name. It is 'all if it may reach any name, and
  ;; the syntax of a module path for all the exports of that.
  (define (exports-in spec)
    (match (if (identifier? spec) spec (cons (syntax-e (car (syntax-e spec))) (parts spec)))
      [(? identifier?) (list (cons spec (syntax-e spec)))]
      [(list 'rename inner outer) (list (cons inner (syntax-e outer)))]
      [(or (list* (or '#%provide 'protect) specs) (list* 'for-meta (app syntax-e 0) specs)) (append-map exports-in specs)]
      [(list* (or 'all-from 'all-from-except) path _) (list path)]
      [(list* 'for-label _) '()]
      [(list* 'for-meta (app syntax-e #f) _) '()]
      [_ '(all)]))

  ;; The module paths that a `#%require` instantiates at run time.
  (define (requires-in spec)
    (match (match (syntax->list spec) [(cons head rest) (cons (syntax-e head) rest)] [_ #f])
      [(or (list* '#%require specs) (list* 'for-meta (app syntax-e 0) specs) (list* (or 'just-meta 'for-space 'just-space) _ specs))
       (append-map requires-in specs)]
      [(or (list* (or 'only 'all-except 'rename) path _) (list* (or 'prefix 'prefix-all-except) _ path _)) (list path)]
      [_ (if (module-path? (syntax->datum spec)) (list spec) '())]))

  (define (extent-json form file)
    (define is-here (and (equal? (syntax-source form) (string->path file)) (syntax-position form) (syntax-span form)))
    (define start (if is-here (sub1 (syntax-position form)) 0))
    (hasheq 'start start 'end (+ start (or is-here 0))))

  ;; The piece that a mark names, in a list.
  (define (marked-piece form)
    (match (and (eq? (core-head form) 'define-values) (syntax->list (last (parts form))))
      [(list _ (app syntax->datum `#s(scvc-mark ,piece))) (list piece)]
      [_ #f]))

  ;; The context and the sorts that `classify` has left.
  (define (classified form)
    (match (and (eq? (core-head form) 'define-values) (syntax->list (last (parts form))))
      [(list _ (app syntax->list (list _ (app syntax->datum `#s(scvc-sorts ,sorts)))) (app syntax->list (list _ context)) _)
       (cons context sorts)]
      [_ #f]))

  (define (inert? form)
    (case (core-head form)
      [(define-syntaxes begin-for-syntax module module*) #t]
      [(define-values) (and (memq (core-head (last (parts form))) '(lambda case-lambda quote)) #t)]
      [else #f]))

  ;; ---------------------------------------------------------------- the account

  (struct facts (context sorts exports requires) #:mutable)

  (define (account file text libraries words is-named [rebound '()])
    (define port (open-input-string text))
    (port-count-lines! port)
    (define source (parameterize ([read-accept-reader #t] [read-accept-lang #t]) (read-syntax (string->path file) port)))
    (match (and (syntax? source) (syntax->list source))
      [(list* (app syntax-e 'module) _ _ _) (void)]
      [_ (raise-user-error "the file is not a module: it needs a `#lang` line")])
    (table-libraries! '(racket))
    ;; A counterexample may be added to the named file, and needs words of its own.
    (define common (append IMPLICIT words (if is-named (list* 'set 'send 'new 'get-field 'set-field! (map car base-exports)) '())))
    (define-values (marked units pieces) (marked-module source text rebound common))
    (define expanded (expand marked))
    (table-libraries! libraries)

    (define code (make-vector (length pieces) '()))
    (define found (for/hasheq ([unit units]) (values unit (facts #f '() '() '()))))
    (define (unit-at path) (findf (λ (unit) (equal? (unit-path unit) path)) units))
    ;; By the path of a module and the name that it has for a definition: the piece, the identifier and the form.
    (define definitions (make-hash))
    ;; By a module, a word and its binding there: the piece that defines it.
    (define written (make-hash))
    ;; A rename transformer shares its binding with its target.
    (define (definitions-of key)
      (define all (hash-ref definitions (own-key key) '()))
      (match (filter (λ (definition) (eq? (syntax-e (second definition)) (cdr key))) all)
        ['() all]
        [named (if (memq 'define-values (map (λ (it) (core-head (third it))) (remq* named all))) all named)]))
    (define (own-key key) (and key (own? (car key)) (cons (path-of (car key)) (cdr key))))

    (let gather ([module expanded] [unit (car units)])
      (define own (hash-ref found unit))
      (define (add-requires! specs) (set-facts-requires! own (append (facts-requires own) (append-map requires-in specs))))
      (add-requires! (list (second (parts module))))
      (for/fold ([index (unit-rest unit)]) ([form (body-of module)])
        (define (add!) (vector-set! code index (cons form (vector-ref code index))))
        (define head (core-head form))
        (cond [(marked-piece form)]
              [(classified form)
               => (λ (both) (set-facts-context! own (car both)) (set-facts-sorts! own (append (cdr both) (facts-sorts own))))]
              [(eq? head '#%require) (add-requires! (list form))]
              [(eq? head '#%provide) (set-facts-exports! own (append (facts-exports own) (exports-in form)))]
              [(eq? head '#%declare)]
              [(memq head '(module module*))
               (define name (syntax-e (car (parts form))))
               (cond [(unit-at (append (unit-path unit) (list name))) => (λ (inner) (gather form inner))]
                     [(not (eq? name 'configure-runtime)) (add!)])]
              [else
               (for ([id (if (memq head '(define-values define-syntaxes)) (syntax->list (car (parts form))) '())])
                 (define key (binding-key (identifier-binding id)))
                 (when (own-key key) (hash-update! definitions (own-key key) (λ (all) (cons (list index id form) all)) '()))
                 (hash-set! written (list unit (syntax-e id) key) index))
               (add!)])
        (match (marked-piece form) [(list piece) (or piece (unit-rest unit))] [_ index])))

    (define (binding-in unit word [phase 0])
      (define context (facts-context (hash-ref found unit)))
      (and context (identifier-binding (datum->syntax context word) phase)))
    (define (sort-in unit word)
      (cond [(assq word (facts-sorts (hash-ref found unit))) => cdr]
            [(core-form? (binding-key (binding-in unit word))) "macro"]
            [else "variable"]))
    (define (module-at unit path)
      (define here (if (null? (unit-path unit)) 'self (cons 'self (unit-path unit))))
      (match (syntax->datum path)
        [`',name #:when (not (regexp-match? #rx"^#%|^scvc-" (symbol->string name))) (resolve `(submod "." ,name) here)]
        [other (resolve other here)]))
    (define (not-installed names)
      (filter (λ (json) (not (hash-ref json 'is_installed))) (map (λ (name) (module-json name file)) names)))
    (define (requires-json unit)
      (remove-duplicates (for*/list ([path (facts-requires (hash-ref found unit))] [module (not-installed (list (module-at unit path)))])
                           (hasheq 'module module 'path (extent-json path file)))))
    (define (passes-on? unit export)
      (define origin
        (match export
          [(? syntax? path) (module-at unit path)]
          [(cons (app identifier-binding (list _ _ nominal _ ...)) _) (module-name nominal)]
          [_ #f]))
      (and origin (not (and (own? origin) (equal? (path-of origin) (unit-path unit)))) (pair? (not-installed (list origin)))))

    (define (meaning unit word phase)
      (define binding (binding-in unit word phase))
      (define key (binding-key binding))
      (define libraries (hash-ref builtins key '()))
      (define parent (and (unit-is-inside unit) (unit-at (drop-right (unit-path unit) 1))))
      (cond [(not key) #f]
            [(and (= phase 0) (hash-ref written (list unit word key) #f)) => (λ (piece) (hasheq 'defined piece))]
            [(and parent (equal? key (binding-key (binding-in parent word phase)))) #f]
            [(pair? libraries)
             (match-define (cons library name) (or (findf (λ (it) (eq? (cdr it) word)) libraries) (car libraries)))
             (hasheq 'builtin (hasheq 'library (symbol->string library) 'name (symbol->string name)))]
            [(= phase 1) "other"]
            [else
             (match-define (cons module name) (first-export (module-name (third binding)) (fourth binding)))
             (hasheq 'imported (hasheq 'module (module-json module file) 'name (symbol->string name)))]))

    (define (exports-json unit export)
      (match-define (cons id name) export)
      (define key (binding-key (identifier-binding id)))
      (for/list ([definition (definitions-of key)])
        (match-define (list index (app syntax-e word) form) definition)
        (define is-visible (equal? key (binding-key (binding-in unit word))))
        (define is-macro
          (and (eq? (core-head form) 'define-syntaxes)
               (not (piece-is-contract (list-ref pieces index)))
               (not (and is-visible (equal? (sort-in unit word) "value")))))
        (hasheq 'name (symbol->string name) 'piece index 'defined_as (if is-visible (symbol->string word) 'null) 'is_macro is-macro)))

    (define (unit-json unit)
      (define exports (facts-exports (hash-ref found unit)))
      (define (within? piece) (list-prefix? (unit-path unit) (unit-path (piece-unit piece))))
      (define words (remove-duplicates (append-map piece-words (filter within? pieces)) eq?))
      (hasheq 'submodules (map symbol->string (unit-path unit))
              'is_late (unit-is-late unit)
              'is_inside (unit-is-inside unit)
              'requires (requires-json unit)
              'has_exports (not (andmap syntax? exports))
              'passes_on (ormap (λ (export) (passes-on? unit export)) exports)
              'exports_any_name (and (memq 'all exports) #t)
              'exports (append-map (λ (export) (exports-json unit export)) (filter pair? exports))
              'names (for*/list ([phase '(0 1)] [word (remove-duplicates (append (if (= phase 0) common IMPLICIT) words) eq?)] [meaning (in-value (meaning unit word phase))] #:when meaning)
                       (hasheq 'text (symbol->string word) 'phase phase 'meaning meaning 'sort (sort-in unit word)))))

    (define (piece-json piece forms)
      (define-values (mentions assigns modules followed) (values (make-hasheqv) (make-hasheqv) (make-hash) (make-hasheq)))
      (define (lifted-form key)
        (match (definitions-of key)
          [(list (list _ (app syntax-e word) form))
           #:when (and (not (symbol-interned? word)) (regexp-match? #rx"^lifted/" (symbol->string word)))
           form]
          [_ #f]))
      ;; Through its namespace, code can use any name that the module defines or imports.
      (define (open-namespace!)
        (for* ([table (list mentions assigns)] [index (vector-length code)]) (hash-set! table index #t))
        (for* ([unit units] [path (facts-requires (hash-ref found unit))]) (hash-set! modules (module-at unit path) #t)))
      (when (memq '#%variable-reference (piece-words piece)) (open-namespace!))
      (define (note! key is-assigned)
        (cond [(not key)]
              [(memq (cdr key) '(variable-reference->namespace make-namespace-anchor)) (open-namespace!)]
              ;; What an import with a contract lifts is shared by all the pieces that use it.
              [(lifted-form key) => (λ (form) (unless (hash-ref followed form #f) (hash-set! followed form #t) (each-reference form note!)))]
              [else
               (for ([definition (definitions-of key)]) (hash-set! (if is-assigned assigns mentions) (car definition) #t))
               (hash-set! modules (car key) #t)]))
      (for ([form forms]) (each-reference form note!))
      (define (waits? form)
        (or (inert? form)
            (and (hash-ref followed form #f)
                 (let/ec return
                   (each-reference form (λ (key _) (when (and (own-key key) (not (lifted-form key))) (return #f))))
                   #t))))
      (hasheq 'module (index-of units (piece-unit piece) eq?)
              'text (extent-json (piece-source piece) file)
              'form (extent-json (piece-form piece) file)
              'role (if (null? forms) "declaration" (piece-role piece))
              'is_contract (piece-is-contract piece)
              'is_inert (or (piece-is-contract piece) (andmap waits? forms))
              'words (map symbol->string (piece-words piece))
              'mentions (sort (hash-keys mentions) <)
              'assigns (sort (hash-keys assigns) <)
              'uses (not-installed (sort (hash-keys modules) string<? #:key (λ (name) (format "~a" name))))))

    (define (is-rebound? word)
      (for*/or ([unit units] [key (in-value (binding-key (binding-in unit word)))] #:when key)
        (not (member (cons 'racket word) (hash-ref builtins key '())))))
    (match (filter is-rebound? (remq* rebound STRUCTURAL))
      ['() (hasheq 'modules (map unit-json units) 'pieces (for/list ([piece pieces] [forms code]) (piece-json piece forms)))]
      [more (account file text libraries words is-named (append more rebound))]))

  (define base-exports (exports-of-library 'racket/base)))
