;; Paths, which are only text: nothing here looks at the file system.

(define-inline (path-string? value)
  (or (path? value) (and (non-empty-string? value) (not (string-contains? value "\0")))))

;; An empty name, or one with a null character, is left for the system to refuse.
(define-inline (%file-name who path)
  (%expect who [path "path-string?" (or (string? path) (path? path))])
  (if (string? path) path (path->string path)))

(define-inline (string->path text)
  (%expect 'string->path [text string?])
  (%require "a non-empty string" (> (string-length text) 0) "string->path: path string is empty")
  (%string->path text))

(define-inline (build-path base . parts)
  (%string->path (foldl (λ (part whole) (%join-paths whole (%path-element part))) (%path-element base) parts)))

(define-inline (%path-element part)
  (case part [(up) ".."] [(same) "."] [else (%file-name 'build-path part)]))

(define (%join-paths base part)
  (when (string-prefix? part "/")
    (raise-arguments-error 'build-path "absolute path cannot be added to a path" "absolute path" part))
  (string-append base (if (string-suffix? base "/") "" "/") part))

(define-inline (path->directory-path path) (%string->path (%join-paths (%file-name 'path->directory-path path) "")))

(define-inline (path->complete-path path [base (current-directory)])
  (if (absolute-path? path) (build-path path) (build-path base path)))

(define-alias complete-path? absolute-path?)
(define-inline (absolute-path? path) (string-prefix? (%file-name 'absolute-path? path) "/"))

(define-inline (relative-path? path)
  (and (not (string-prefix? (%file-name 'relative-path? path) "/")) (path-string? path)))

;; The index at which the last element of a path starts.
(define (%last-element-start name)
  (let loop ([index (string-length name)])
    (if (and (> index 0) (not (char=? (string-ref name (- index 1)) #\/))) (loop (- index 1)) index)))

(define (%last-element name)
  (let ([element (substring name (%last-element-start name))])
    (and (not (member element '("" "." ".."))) element)))

(define-inline (file-name-from-path path)
  (let ([element (%last-element (%file-name 'file-name-from-path path))])
    (and element (%string->path element))))

;; The index of the dot that starts the extension of a path's last element.
(define (%extension-start name)
  (and (%last-element name)
       (let loop ([index (- (string-length name) 1)])
         (and (> index (%last-element-start name)) (if (char=? (string-ref name index) #\.) index (loop (- index 1)))))))

(define-inline (path-get-extension path)
  (let* ([name (%file-name 'path-get-extension path)]
         [start (%extension-start name)])
    (and start (string->bytes/utf-8 (substring name start)))))

(define-inline (%extension-text who extension)
  (%expect who [extension "(or/c string? bytes?)" (or (string? extension) (bytes? extension))])
  (if (string? extension) extension (bytes->string/utf-8 extension)))

(define-inline (path-has-extension? path extension)
  (let* ([name (%file-name 'path-has-extension? path)]
         [extension (%extension-text 'path-has-extension? extension)]
         [element (%last-element name)])
    (and element (string-suffix? element extension) (not (string=? element extension)))))

(define-inline (path-replace-extension path extension)
  (%with-extension 'path-replace-extension (%file-name 'path-replace-extension path) #f
                   (%extension-text 'path-replace-extension extension)))

(define-inline (path-add-extension path extension [separator "_"])
  (%with-extension 'path-add-extension (%file-name 'path-add-extension path) (%extension-text 'path-add-extension separator)
                   (%extension-text 'path-add-extension extension)))

;; The old extension goes, or else stays with `separator` for its dot. The result is never a directory's path.
(define (%with-extension who path separator extension)
  (let* ([name (string-trim path "/" #:left? #f #:repeat? #t)]
         [start (%extension-start name)])
    (unless (%last-element name)
      (raise-mismatch-error who (if (string=? name "") "cannot add an extension to a root path: " "path has no name: ") path))
    (%string->path (string-append (substring name 0 (or start (string-length name)))
                                  (if (and start separator) (string-append separator (substring name (+ start 1))) "")
                                  extension))))

(define-inline (path-only path)
  (%directory-part (%file-name 'path-only path)))

(define (%directory-part name)
  (let ([directory (if (%last-element name) (substring name 0 (%last-element-start name)) name)])
    (and (non-empty-string? directory) (%string->path directory))))
