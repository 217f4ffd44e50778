;; `racket/runtime-path`. A program holds no path of the machine that built it, so that builds are reproducible: it
;; looks for its files beside its executable, laid out as they are beside its main source file.

;; `scvc run` and `scvc test` name the main file's folder, since their executable has none.
(define (%program-folder)
  (or (getenv "SCVC_SOURCE_FOLDER") (%directory-part (%executable-name))))

;; `folder` is that of the source file, from the main file's.
(define (%runtime-path folder path)
  (cond
    [(path-string? path) (path->complete-path path (if folder (path->complete-path folder (%program-folder)) (%program-folder)))]
    [(pair? path) (%beyond-limit "a runtime path in a collection or a shared library" path)]
    [else (error 'runtime-path "unknown form: ~e" path)]))

(define-syntax (define-runtime-path form)
  (syntax-case form ()
    [(_ name part ...) (syntax/loc form (define-runtime-paths (name) part ...))]))

(define-syntax (define-runtime-paths form)
  (syntax-case form ()
    [(_ (name ...) part ...)
     #`(define-values (name ...)
         (let-values ([(name ...) (%at-run-time part ...)])
           (values (%runtime-path #,(%source-folder form) name) ...)))]))

(define-syntax (define-runtime-path-list form)
  (syntax-case form ()
    [(_ name part ...) #`(define name (map (λ (path) (%runtime-path #,(%source-folder form) path)) (%at-run-time part ...)))]))

(define-syntax %at-run-time
  (syntax-rules ()
    [(_ #:runtime?-id running? value) (let ([running? #t]) value)]
    [(_ value) value]))
