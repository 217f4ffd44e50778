;; `syntax/location`. A file is named as in scvc's messages, not by its full path, so that builds are reproducible.

(define (syntax-source-directory syntax)
  (let ([source (syntax-source syntax)])
    (and (path-string? source) (path-only source))))

(define (syntax-source-file-name syntax)
  (let ([source (syntax-source syntax)])
    (and (path-string? source) (file-name-from-path source))))

;; A macro that gives what `describe` makes of its operand, or else of its own use.
(define (%place-quoter describe)
  (λ (form)
    (syntax-case form ()
      [(_) #`(#%expression #,(describe form))]
      [(_ subject) #`(#%expression #,(describe #'subject))]
      [(_ subject #:module-source source) #'(%unsupported "`#:module-source`")])))

(define-syntax quote-line-number (%place-quoter syntax-line))
(define-syntax quote-column-number (%place-quoter syntax-column))
(define-syntax quote-character-position (%place-quoter syntax-position))
(define-syntax quote-character-span (%place-quoter syntax-span))
(define-syntax quote-source-file (%place-quoter %source-expression))
(define-syntax quote-srcloc-string (%place-quoter (λ (subject) (%place-text subject ""))))
(define-syntax quote-srcloc-prefix (%place-quoter (λ (subject) (%place-text subject ": "))))

(define-syntax quote-srcloc
  (%place-quoter (λ (subject)
                   #`(srcloc #,(%source-expression subject) #,(syntax-line subject) #,(syntax-column subject)
                             #,(syntax-position subject) #,(syntax-span subject)))))

(define (%source-expression subject)
  (let ([source (syntax-source subject)])
    #`'#,(if (path? source) (path->string source) source)))

(define (%place-text subject suffix)
  (let ([source (or (syntax-source subject) "")])
    (cond
      [(syntax-line subject) (format "~a:~a:~a~a" source (syntax-line subject) (syntax-column subject) suffix)]
      [(syntax-position subject) (format "~a::~a~a" source (syntax-position subject) suffix)]
      [(syntax-source subject) (format "~a~a" source suffix)]
      [else ""])))

;; An expression for the folder of the file that has this syntax, from the main file's, or false if they are the same.
(define (%source-folder syntax)
  (let ([folder (syntax-source-directory syntax)])
    (cond
      [(not (syntax-source syntax)) (%kernel refuse "a runtime path whose definition stands in no file" syntax)]
      [(not folder) #f]
      [(string-prefix? (path->string folder) "<collects>") (%kernel refuse "a runtime path in a collection" syntax)]
      [else (path->string folder)])))
