;; `racket/trace`.

(define-syntax-rule (trace name ...)
  (begin (set! name (let ([function name])
                      (%traced 'name function (let ([name (λ arguments (%call-traced 'name function arguments))]) name))))
         ...
         (void)))

(define-syntax-rule (untrace name ...)
  (begin (set! name (hash-ref %untraced name (λ () name))) ... (void)))

(define-syntax trace-define
  (syntax-rules ()
    [(_ (head . formals) first more ...) (trace-define head (λ formals first more ...))]
    [(_ name value) (begin (define name value) (trace name))]))

(define-syntax-rule (trace-let name ([variable initial] ...) first more ...)
  ((letrec ([name (trace-lambda #:name name (variable ...) first more ...)]) name) initial ...))

(define-syntax (trace-lambda form)
  (syntax-case form ()
    [(_ #:name name formals first more ...) #'(let ([name (λ formals first more ...)]) (trace name) name)]
    [(_ formals first more ...)
     (with-syntax ([name (or (syntax-local-name) (string->symbol (%place-text form "")))])
       #'(let ([name (λ formals first more ...)]) (trace name) name))]))

(define-inline (trace-call name function . arguments)
  (%expect 'trace-call [function procedure?])
  (%call-traced name function arguments))

;; A call with the wrong number of arguments fails at once, and prints nothing.
(define-inline (%call-traced name function arguments)
  (if (procedure-arity-includes? function (length arguments)) (%trace name function arguments) (apply function arguments)))

;; For each function that traces another, that one.
(define %untraced (make-weak-hasheq))

;; Gives `tracing`, unless the function traces already.
(define (%traced name function tracing)
  (unless (procedure? function)
    (error 'trace "the value of ~s is not a procedure: ~e" name function))
  (unless (let-values ([(required accepted) (procedure-keywords function)]) (null? accepted))
    (%beyond-limit "tracing a function with keywords" name))
  (if (hash-has-key? %untraced function)
      function
      (begin
        (hash-set! %untraced tracing function)
        tracing)))

;; A function reads this as true if only tail calls lead to it from a traced one. `expand/trace.rs` sees to that.
(define %in-traced-call? #f)

;; How many traced calls have not returned.
(define %trace-depth 0)

(define (%trace name function arguments)
  (let ([depth %trace-depth])
    (define (leave)
      (set! %in-traced-call? #f)
      (set! %trace-depth depth))
    (cond
      [%in-traced-call?
       ((current-trace-print-args) name arguments '() '() (- depth 1))
       (apply function arguments)]
      [else
       ((current-trace-print-args) name arguments '() '() depth)
       (set! %trace-depth (+ depth 1))
       (%receive results
                 (%try (begin (set! %in-traced-call? #t) (apply function arguments)) (raised) (begin (leave) (raise raised)))
                 (begin (leave) ((current-trace-print-results) name results depth) (%list->values results)))])))

;; Printing

(define current-prefix-in (make-parameter ">"))
(define current-prefix-out (make-parameter "<"))
(define current-trace-notify (make-parameter (λ (text) (displayln text))))
(define current-trace-print-args (make-parameter %print-traced-call))
(define current-trace-print-results (make-parameter %print-traced-results))

(define (%trace-prefix mark depth)
  (if (< depth 10)
      (apply string-append (build-list (+ depth 1) (λ (index) (if (even? index) mark " "))))
      (format "~a[~a] " (%trace-prefix mark 6) depth)))

;; The later lines are indented as far as the prefix reaches.
(define (%traced-text prefix tree)
  (let* ([width (string-length prefix)]
         [columns (if (number? (pretty-print-columns)) (- (pretty-print-columns) width) +inf.0)]
         [text (call-with-output-string (λ (port) (%lay-out tree port columns)))])
    (string-append prefix (string-replace text "\n" (string-append "\n" (make-string width #\space))))))

(define (%printed-value value)
  (%parse-printed (%print-string value) 'print))

(define (%print-traced-call name arguments keywords keyword-values depth)
  (let* ([word (λ (value) (%printed-word (%write-string value) #f))]
         [options (append-map (λ (keyword value) (list (word keyword) (%printed-value value))) keywords keyword-values)]
         [call (%printed-group "(" (cons (word name) (append (map %printed-value arguments) options)) ")")])
    ((current-trace-notify) (%traced-text (%trace-prefix (current-prefix-in) depth) call))))

(define (%print-traced-results name results depth)
  (let* ([prefix (%trace-prefix (current-prefix-out) depth)]
         [blank (make-string (- (string-length prefix) (if (< depth 10) 0 2)) #\space)])
    ((current-trace-notify)
     (if (null? results)
         (string-append prefix "*** no values ***")
         (string-join (cons (%traced-text prefix (%printed-value (car results)))
                            (map (λ (result) (%traced-text blank (%printed-value result))) (cdr results)))
                      "\n")))))
