;; `rackunit`: the checks.
;;
;; A check is a procedure that raises `exn:test:check`, and a macro around it. The macro adds the place, and puts off
;; the operands, so that an error in one of them is the check's error. As a value it is a procedure that does the same.

(define-syntax-rule (define-check (name parameter ...) first more ...)
  (begin (define-syntax name (%check-syntax (name parameter ...) procedure))
         (define procedure (%check-lambda (name parameter ...) first more ...))))

(define-syntax-rule (define-simple-check (name parameter ...) first more ...)
  (define-check (name parameter ...) (%demand (let () first more ...))))

(define-syntax define-binary-check
  (syntax-rules ()
    [(_ (name compare actual expected)) (define-binary-check (name actual expected) (compare actual expected))]
    [(_ (name actual expected) first more ...)
     (define-check (name actual expected) (%comparing actual expected (let () first more ...)))]))

(define-syntax-rule (%check-lambda (name parameter ...) first more ...)
  (let ([name (λ (parameter ... [message #f])
                (%with-operands 'name (list parameter ...) message (λ () first more ... (void))))])
    name))

(define-syntax-rule (%check-syntax (name parameter ...) procedure)
  (syntax-id-rules (set!)
    [(set! target value) (%unsupported "changing a check")]
    [(head . operands) (%check-call name (head . operands) (procedure . operands))]
    [head (%check-value (name parameter ...) head procedure)]))

;; This and the next are macros of their own so that `%place` is that of the check's use, not of its definition.
(define-syntax-rule (%check-value (name parameter ...) expression procedure)
  (let ([name (λ (parameter ... [message #f]) (%check-call name expression (procedure parameter ... message)))])
    name))

(define-syntax-rule (%check-call name expression call)
  (%run-check (%check-identity 'name (%place) 'expression) (λ () call)))

(define (%check-identity name place expression)
  (list (make-check-name name) (%location-info place) (make-check-expression expression)))

;; The infos are added twice: for the handler, and for the body, which `delay-test` may run later.
(define (%run-check infos body)
  (%adding-infos infos (λ () ((current-check-around) (λ () (%adding-infos infos body))))))

(define (%with-operands name operands message body)
  (unless (or (not message) (string? message))
    (raise-argument-error name "(or/c #f string?)" message))
  (%adding-infos (cons (make-check-params operands) (if message (list (make-check-message message)) '())) body))

(define current-check-handler (make-parameter (λ (raised) (%report-failure raised))))
(define current-check-around (make-parameter %check-as-test))

;; A check outside any test is a test by itself. Those inside it are not.
(define (%check-as-test body)
  (let ([handler (current-check-handler)])
    (parameterize ([current-check-around %check-as-part])
      (with-handlers ([%anything? (λ (raised) (test-log! #f) (handler raised))])
        (body)
        (test-log! #t)))))

(define (%check-as-part body) (body))

(define (%anything? value) #t)

(define-inline (fail-check [message ""])
  (%expect 'fail-check [message string?])
  (raise (exn:test:check (%frozen message) (current-continuation-marks) (%check-infos))))

(define (%demand holds?)
  (unless holds? (fail-check)))

(define (%fail-with message . infos)
  (%adding-infos (cons (make-check-message message) infos) (λ () (fail-check))))

(define-syntax-rule (%comparing actual expected test)
  (%adding-infos (list (make-check-actual actual) (make-check-expected expected)) (λ () (%demand test))))

;; The checks of the library

(define-syntax check-eq? (%check-syntax (check-eq? actual expected) %check-eq?-procedure))
(define %check-eq?-procedure
  (%check-lambda (check-eq? actual expected)
    (%comparing actual expected (eq? actual expected))))

(define-syntax check-eqv? (%check-syntax (check-eqv? actual expected) %check-eqv?-procedure))
(define %check-eqv?-procedure
  (%check-lambda (check-eqv? actual expected)
    (%comparing actual expected (eqv? actual expected))))

(define-syntax check-equal? (%check-syntax (check-equal? actual expected) %check-equal?-procedure))
(define %check-equal?-procedure
  (%check-lambda (check-equal? actual expected)
    (%comparing actual expected (equal? actual expected))))

(define-syntax check (%check-syntax (check compare left right) %check-procedure))
(define %check-procedure (%check-lambda (check compare left right) (%demand (compare left right))))

(define-syntax check-pred (%check-syntax (check-pred holds? value) %check-pred-procedure))
(define %check-pred-procedure (%check-lambda (check-pred holds? value) (%demand (holds? value))))

(define-syntax check-true (%check-syntax (check-true value) %check-true-procedure))
(define %check-true-procedure (%check-lambda (check-true value) (%demand (eq? value #t))))

(define-syntax check-false (%check-syntax (check-false value) %check-false-procedure))
(define %check-false-procedure (%check-lambda (check-false value) (%demand (not value))))

(define-syntax check-not-false (%check-syntax (check-not-false value) %check-not-false-procedure))
(define %check-not-false-procedure (%check-lambda (check-not-false value) (%demand value)))

(define-syntax check-not-eq? (%check-syntax (check-not-eq? left right) %check-not-eq?-procedure))
(define %check-not-eq?-procedure (%check-lambda (check-not-eq? left right) (%demand (not (eq? left right)))))

(define-syntax check-not-eqv? (%check-syntax (check-not-eqv? left right) %check-not-eqv?-procedure))
(define %check-not-eqv?-procedure (%check-lambda (check-not-eqv? left right) (%demand (not (eqv? left right)))))

(define-syntax check-not-equal? (%check-syntax (check-not-equal? left right) %check-not-equal?-procedure))
(define %check-not-equal?-procedure
  (%check-lambda (check-not-equal? left right)
    (%demand (not (equal? left right)))))

(define-syntax check-= (%check-syntax (check-= left right tolerance) %check-=-procedure))
(define %check-=-procedure (%check-lambda (check-= left right tolerance) (%demand (%near? left right tolerance))))

(define-syntax check-regexp-match (%check-syntax (check-regexp-match pattern text) %check-regexp-match-procedure))
(define %check-regexp-match-procedure
  (%check-lambda (check-regexp-match pattern text)
    (%demand (and (string? text) (regexp-match? pattern text)))))

(define-syntax fail (%check-syntax (fail) %fail-procedure))
(define %fail-procedure (%check-lambda (fail) (%demand #f)))

(define-syntax check-match
  (syntax-rules ()
    [(_ actual pattern) (check-match actual pattern #t)]
    [(_ actual pattern condition)
     (let ([value actual])
       (%check-call check-match (check-match actual pattern condition)
                    (%comparing value 'pattern (eq? #t (match value [pattern condition] [_ #f])))))]))

(define-syntax check-exn (%check-syntax (check-exn wanted run) %check-exn-procedure))
(define %check-exn-procedure
  (%check-lambda (check-exn wanted run)
    (unless (or (regexp? wanted) (%takes? wanted 1))
      (raise-argument-error 'check-exn "(or/c (-> any/c any/c) regexp?)" wanted))
    (%expect-test-thunk 'check-exn run)
    (when (with-handlers ([(λ (raised) (%is-wanted? wanted raised)) (λ (raised) #f)]
                          [exn:test:check? raise]
                          [exn:fail? (λ (raised)
                                       (%fail-with "Wrong exception raised"
                                                   (check-info 'exn-message (exn-message raised))
                                                   (check-info 'exn raised)))])
            (run)
            #t)
      (%fail-with "No exception raised"))))

(define-syntax check-not-exn (%check-syntax (check-not-exn run) %check-not-exn-procedure))
(define %check-not-exn-procedure
  (%check-lambda (check-not-exn run)
    (%expect-test-thunk 'check-not-exn run)
    (with-handlers ([exn:test:check? raise]
                    [exn? (λ (raised)
                            (%fail-with "Exception raised"
                                        (check-info 'exception-message (exn-message raised))
                                        (check-info 'exception raised)))])
      (run))))

(define (%is-wanted? wanted raised)
  (if (regexp? wanted)
      (and (exn:fail? raised) (regexp-match? wanted (exn-message raised)))
      (wanted raised)))

(define (%takes? value count)
  (and (procedure? value) (procedure-arity-includes? value count)))

(define (%expect-test-thunk who run)
  (unless (%takes? run 0)
    (raise-arguments-error who "thunk must be a procedure that accepts 0 arguments" "thunk" run)))

(define-syntax check-within (%check-syntax (check-within actual expected tolerance) %check-within-procedure))
(define %check-within-procedure
  (%check-lambda (check-within actual expected tolerance)
    (%overriding-infos (list (make-check-actual actual) (make-check-expected expected))
                       (λ () (%demand (%equal-within? actual expected tolerance))))))

(define (%near? left right tolerance)
  (<= (magnitude (- left right)) tolerance))

(define (%equal-within? left right tolerance)
  (let ([pairs (%paired-numbers left right)])
    (and pairs (andmap (λ (pair) (%near? (car pair) (cdr pair) tolerance)) pairs))))
