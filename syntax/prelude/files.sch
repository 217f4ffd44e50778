;; Files and directories.

(define-inline (file-exists? path) (%file-exists? (%file-name 'file-exists? path)))
(define-inline (directory-exists? path) (%directory-exists? (%file-name 'directory-exists? path)))
(define-inline (file-size path) (%file-size (%file-name 'file-size path)))
(define-inline (delete-file path) (%delete-file (%file-name 'delete-file path)))
(define-inline (make-directory path) (%make-directory (%file-name 'make-directory path)))
(define-inline (delete-directory path) (%delete-directory (%file-name 'delete-directory path)))

(define-inline (make-directory* path)
  (let make ([name (string-trim (%file-name 'make-directory* path) "/" #:left? #f #:repeat? #t)])
    (unless (or (string=? name "") (%directory-exists? name))
      (make (string-trim (substring name 0 (%last-element-start name)) "/" #:left? #f #:repeat? #t))
      (%make-directory name))))

(define (current-directory)
  (path->directory-path (%current-directory)))

(define-inline (directory-list [path "."] #:build? [build? #f])
  (let ([names (%directory-list (%file-name 'directory-list path))])
    (if build? (map (λ (name) (build-path path name)) names) names)))

;; The name ends in a count that starts from the clock, and goes on past the files that exist.
(define-inline (make-temporary-file [template "rkttmp~a"])
  (%expect 'make-temporary-file [template string?])
  (let try ([count (* 1000 (current-milliseconds))])
    (let ([name (%join-paths (or (getenv "TMPDIR") "/tmp") (format template count))])
      (cond [(%file-exists? name) (try (+ count 1))]
            [else (close-output-port (%open-output-file 'make-temporary-file name 'error))
                  (%string->path name)]))))

(define-inline (%input-file who path)
  (%open-input-file who (%file-name who path)))

(define-inline (%output-file who path exists)
  (%expect who [exists "(or/c 'error 'append 'update 'can-update 'replace 'truncate 'must-truncate 'truncate/replace)"
                       (case exists
                         [(error append update can-update replace truncate must-truncate truncate/replace) #t]
                         [else #f])])
  (%open-output-file who (%file-name who path) exists))

(define-inline (open-input-file path #:mode [mode 'binary]) (%input-file 'open-input-file path))

(define-inline (open-output-file path #:mode [mode 'binary] #:exists [exists 'error])
  (%output-file 'open-output-file path exists))

(define-syntax-rule (%using (port open close) body)
  (let ([port open])
    (dynamic-wind void (λ () body) (λ () (close port)))))

(define-inline (call-with-input-file path use #:mode [mode 'binary])
  (%expect 'call-with-input-file [use procedure?])
  (%using (port (%input-file 'call-with-input-file path) close-input-port) (use port)))

(define-inline (call-with-output-file path use #:mode [mode 'binary] #:exists [exists 'error])
  (%expect 'call-with-output-file [use procedure?])
  (%using (port (%output-file 'call-with-output-file path exists) close-output-port) (use port)))

(define-alias call-with-input-file* call-with-input-file)
(define-alias call-with-output-file* call-with-output-file)

(define-inline (with-input-from-file path run #:mode [mode 'binary])
  (%expect 'with-input-from-file [run procedure?])
  (%using (port (%input-file 'with-input-from-file path) close-input-port)
          (parameterize ([current-input-port port]) (run))))

(define-inline (with-output-to-file path run #:mode [mode 'binary] #:exists [exists 'error])
  (%expect 'with-output-to-file [run procedure?])
  (%using (port (%output-file 'with-output-to-file path exists) close-output-port)
          (parameterize ([current-output-port port]) (run))))

(define-syntax-rule (%reading who (port path) body)
  (%using (port (%open-input-file 'open-input-file (%file-name who path)) close-input-port) body))

(define-inline (file->string path #:mode [mode 'binary]) (%reading 'file->string (port path) (port->string port)))
(define-inline (file->bytes path #:mode [mode 'binary]) (%reading 'file->bytes (port path) (port->bytes port)))
(define-inline (file->value path #:mode [mode 'binary]) (%reading 'file->value (port path) (read port)))

(define-inline (file->list path [read-one read] #:mode [mode 'binary])
  (%reading 'file->list (port path) (port->list read-one port)))

(define-inline (file->lines path #:mode [mode 'binary] #:line-mode [line-mode 'any])
  (%reading 'file->lines (port path) (port->lines port #:line-mode line-mode)))

(define-inline (file->bytes-lines path #:mode [mode 'binary] #:line-mode [line-mode 'any])
  (%reading 'file->bytes-lines (port path) (port->bytes-lines port #:line-mode line-mode)))

(define-inline (display-to-file value path #:mode [mode 'binary] #:exists [exists 'error])
  (call-with-output-file path (λ (port) (display value port)) #:exists exists))

(define-inline (write-to-file value path #:mode [mode 'binary] #:exists [exists 'error])
  (call-with-output-file path (λ (port) (write value port)) #:exists exists))

(define-inline (display-lines-to-file items path #:separator [separator "\n"] #:mode [mode 'binary] #:exists [exists 'error])
  (call-with-output-file path (λ (port) (display-lines items port #:separator separator)) #:exists exists))
