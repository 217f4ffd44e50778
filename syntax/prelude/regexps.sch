;; Making regular expressions. `searches.sch` has what uses them.

(define-inline (%any-regexp? value) (or (regexp? value) (byte-regexp? value)))
(define-inline (pregexp? value) (and (regexp? value) (%perl-regexp? value)))
(define-inline (byte-pregexp? value) (and (byte-regexp? value) (%perl-regexp? value)))

(define-inline (%compiled who make source perl? handler)
  (%expect who [handler "(or/c #f (string? . -> . any))" (or (not handler) (procedure? handler))])
  (let ([fault (%regexp-fault source perl?)])
    (%require "a well-formed regular expression" (or handler (not fault)) "~a: ~a\n  pattern: ~e" who fault source)
    (if (and handler fault) (handler fault) (make source perl?))))

(define-syntax-rule (%checked-regexp who kind? make source perl? handler)
  (begin
    (%expect who [source kind?])
    (%compiled who make source perl? handler)))

(define-inline (regexp source [handler #f]) (%checked-regexp 'regexp string? %make-regexp source #f handler))
(define-inline (pregexp source [handler #f]) (%checked-regexp 'pregexp string? %make-regexp source #t handler))

(define-inline (byte-regexp source [handler #f])
  (%checked-regexp 'byte-regexp bytes? %make-byte-regexp source #f handler))

(define-inline (byte-pregexp source [handler #f])
  (%checked-regexp 'byte-pregexp bytes? %make-byte-regexp source #t handler))

;; A string or a byte string stands for the regular expression with that source.
(define-inline (%pattern who pattern)
  (cond
    [(%any-regexp? pattern) pattern]
    [else
     (%expect who [pattern "(or/c regexp? byte-regexp? string? bytes?)" (%text? pattern)])
     (if (string? pattern)
         (%compiled who %make-regexp pattern #f #f)
         (%compiled who %make-byte-regexp pattern #f #f))]))

(define-inline (%text? value) (or (string? value) (bytes? value)))

(define-inline (regexp-quote text [case-sensitive? #t])
  (%expect 'regexp-quote [text "(or/c string? bytes?)" (%text? text)])
  (cond
    [(bytes? text) (%quoted-bytes text case-sensitive?)]
    [case-sensitive? (%unless-unchanged text (%regexp-quote text))]
    [else (string-append "(?i:" (%regexp-quote text) ")")]))

(define (%quoted-bytes text case-sensitive?)
  (string->bytes/latin-1 (let ([quoted (%regexp-quote (%latin-1->string text))])
                           (if case-sensitive? quoted (string-append "(?i:" quoted ")")))))

(define-inline (regexp-replace-quote text)
  (%expect 'regexp-replace-quote [text "(or/c string? bytes?)" (%text? text)])
  (regexp-replace* (if (string? text) #rx"[&\\]" #rx#"[&\\]") text "\\\\&"))
