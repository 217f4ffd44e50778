;; `rackunit`: what is known of a running check, how a failure is shown, and the count of tests.

(struct exn:test exn:fail ())
(struct exn:test:check exn:test (stack))
(define-alias make-exn:test exn:test)
(define-alias make-exn:test:check exn:test:check)

;; An info is one line of a report. Its value is shown by `write`, unless it is of one of the types below.
(struct check-info (name value) #:transparent)
(define-alias make-check-info check-info)

(struct string-info (value) #:transparent)
(struct nested-info (values) #:transparent)
(struct dynamic-info (proc) #:transparent)
(struct %pretty-info (value))
(struct %verbose-info (value))

(define (make-check-name name) (check-info 'name name))
(define (make-check-params operands) (check-info 'params (%pretty-info operands)))
(define (make-check-expression expression) (check-info 'expression (%verbose-info expression)))
(define (make-check-message message) (check-info 'message message))
(define (make-check-actual value) (check-info 'actual (%pretty-info value)))
(define (make-check-expected value) (check-info 'expected (%pretty-info value)))

(define-inline (make-check-location location)
  (%expect 'make-check-location [location "location/c" (and (list? location) (= (length location) 5))])
  (%location-info (format "~a:~a:~a" (or (first location) "unknown") (or (second location) "?") (or (third location) "?"))))

(define (%location-info place) (check-info 'location (string-info place)))

(define-inline (check-name? info) (eq? (check-info-name info) 'name))
(define-inline (check-params? info) (eq? (check-info-name info) 'params))
(define-inline (check-location? info) (eq? (check-info-name info) 'location))
(define-inline (check-expression? info) (eq? (check-info-name info) 'expression))
(define-inline (check-message? info) (eq? (check-info-name info) 'message))
(define-inline (check-actual? info) (eq? (check-info-name info) 'actual))
(define-inline (check-expected? info) (eq? (check-info-name info) 'expected))

;; The infos of the running checks, from the outermost in.
(define %check-infos (make-parameter '()))

(define-syntax-rule (with-check-info ([name value] ...) first more ...)
  (with-check-info* (list (check-info name value) ...) (λ () first more ...)))

(define-inline (with-check-info* infos run)
  (%expect-infos 'with-check-info* infos run)
  (%overriding-infos infos (λ () (run))))

(define-inline (with-default-check-info* infos run)
  (%expect-infos 'with-default-check-info* infos run)
  (%adding-infos infos (λ () (run))))

(define-inline (%expect-infos who infos run)
  (%expect who [infos "(listof check-info?)" (and (list? infos) (andmap check-info? infos))] [run procedure?]))

(define (%overriding-infos infos run)
  (%under-infos (foldl (λ (info earlier) (append (%infos-not-in (list info) earlier) (list info))) (%check-infos) infos)
                run))

(define (%adding-infos infos run)
  (%under-infos (append (%check-infos) (%infos-not-in (%check-infos) infos)) run))

(define (%infos-not-in others infos)
  (filter (λ (info) (not (ormap (λ (other) (eq? (check-info-name other) (check-info-name info))) others))) infos))

;; The last value that was raised out of a check, paired with the infos of the innermost check that it left.
;; Racket finds those in an exception's continuation marks, which scvc does not keep.
(define %last-raised #f)

(define (%under-infos infos run)
  (parameterize ([%check-infos infos])
    (%try (run) (raised)
          (begin (set! %last-raised (cons raised (%infos-when-raised raised)))
                 (raise raised)))))

(define (%infos-when-raised raised)
  (let ([last %last-raised])
    (if (and (exn? raised) (pair? last) (eq? (car last) raised)) (cdr last) (%check-infos))))

;; Reports

(define (%report-failure raised [title #f] [verbose? #f])
  (let ([rule "--------------------\n"]
        [infos (if (exn:test:check? raised) (exn:test:check-stack raised) (%infos-when-raised raised))])
    (set! %last-raised #f)
    (parameterize ([current-output-port (current-error-port)])
      (display rule)
      (when title (displayln title))
      (displayln (if (exn:test:check? raised) "FAILURE" "ERROR"))
      (%show-infos infos verbose? "" 9)
      (cond
        [(not (exn? raised)) (printf "\nA value other than an exception was raised: ~e\n" raised)]
        [(non-empty-string? (exn-message raised)) (printf "\n~a\n" (exn-message raised))])
      (display rule))))

;; The names make a column that is at least `least-width` wide.
(define (%show-infos infos verbose? indent least-width)
  (let* ([shown (if verbose? infos (%brief-infos infos))]
         [width (for/fold ([width least-width]) ([info (in-list shown)])
                  (max width (string-length (symbol->string (check-info-name info)))))])
    (for ([info (in-list shown)])
      (%show-info (symbol->string (check-info-name info)) (check-info-value info) verbose? indent width))))

;; The operands of a comparison are already there, as `actual` and `expected`.
(define (%brief-infos infos)
  (let ([compares? (ormap check-actual? infos)])
    (filter (λ (info) (not (or (%verbose-info? (check-info-value info)) (and compares? (check-params? info))))) infos)))

(define (%show-info name value verbose? indent width)
  (let ([heading (string-append indent name ":")]
        [deeper (string-append indent "  ")])
    (cond
      [(dynamic-info? value) (%show-info name ((dynamic-info-proc value)) verbose? indent width)]
      [(nested-info? value)
       (displayln heading)
       (%show-infos (nested-info-values value) verbose? deeper width)]
      [(and (exn? value) (string=? name "exception"))
       (printf "~a\n~a~a\n" heading deeper (string-replace (exn-message value) "\n" (string-append "\n" deeper)))]
      [else
       (let* ([text (%info-text value)]
              [line (string-append heading (make-string (- (+ width 2) (string-length name)) #\space) text)])
         (if (or (> (string-length line) 79) (string-contains? line "\n"))
             (printf "~a\n  ~a\n" heading text)
             (displayln line)))])))

(define (%info-text value)
  (cond
    [(string-info? value) (format "~a" (string-info-value value))]
    [(%pretty-info? value) (pretty-format (%pretty-info-value value))]
    [(%verbose-info? value) (%info-text (%verbose-info-value value))]
    [else (format "~s" value)]))

;; `rackunit/log`

(define test-log-enabled? (make-parameter #t))

;; The failures and the tests so far. It is a parameter so that the verifier knows that a client can change it.
(define %test-counts (make-parameter '(0 . 0)))

;; `scvc test` reads the results from this file, one character for each, however the program ends.
(define %test-results-port
  (let ([path (getenv "SCVC_TEST_RESULTS")])
    (and path (open-output-file path #:exists 'append))))

(define (test-log! passed?)
  (when (test-log-enabled?)
    (let ([counts (%test-counts)])
      (%test-counts (cons (+ (car counts) (if passed? 0 1)) (+ (cdr counts) 1))))
    (when %test-results-port
      (write-char (if passed? #\. #\F) %test-results-port))))

(define (test-log #:display? [display? #f] #:exit? [exit? #f])
  (let* ([counts (%test-counts)] [failures (car counts)] [tests (cdr counts)])
    (when (and display? (> tests 0))
      (if (> failures 0)
          (eprintf "~a/~a test failures\n" failures tests)
          (printf "~a ~a passed\n" tests (if (= tests 1) "test" "tests"))))
    (when (and exit? (> failures 0))
      (exit 1))
    counts))
