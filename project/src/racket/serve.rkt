;; Answers each line of JSON on standard input with one on standard output, and ends when the input does.
(module scvc-serve racket/base
  (require json 'scvc-account)

  (define MEMORY (* 3 1024 1024 1024))
  (define answers (current-output-port))
  (define (answer! key value)
    (write-json (hasheq key value) answers #:null 'null)
    (newline answers)
    (flush-output answers))

  ;; Macros may print, read, exit or never return, so they run in a thread that is shut off from the protocol.
  (define (serve request)
    (define file (hash-ref request 'file))
    (define-values (folder _name _is-folder) (split-path file))
    (define (symbols key) (map string->symbol (hash-ref request key)))
    (define custodian (make-custodian))
    (define outcome (cons 'Err "expanding it took too much memory, or a macro stopped Racket"))
    (define (work)
      (set! outcome
            (with-handlers ([(λ (_) #t) (λ (raised) (cons 'Err (if (exn? raised) (exn-message raised) (format "~e" raised))))])
              (cons 'Ok (account file (hash-ref request 'text) (symbols 'libraries) (symbols 'words) (hash-ref request 'is_named))))))
    (custodian-limit-memory custodian MEMORY custodian)
    (thread-wait
     (parameterize ([current-custodian custodian]
                    [current-load-relative-directory folder]
                    [current-input-port (open-input-string "")]
                    [current-output-port (open-output-string)]
                    [current-error-port (open-output-string)]
                    [exit-handler (λ (_) (raise-user-error "a macro called `exit`"))])
       (thread work)))
    (answer! (car outcome) (cdr outcome)))

  (for ([line (in-lines)])
    (thread (λ () (serve (string->jsexpr line))))))
