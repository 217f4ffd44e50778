;; `rackunit`: test cases, which run where they stand, and suites, which run when they are asked to.

(define current-test-name (make-parameter #f))
(define current-test-case-around (make-parameter %case-as-test))

(define (%case-as-test body)
  (with-handlers ([%anything? (λ (raised) (test-log! #f) (%report-failure raised (current-test-name)))])
    (begin0 (body) (test-log! #t))))

(define-syntax-rule (test-begin form ...)
  (%run-case (current-test-name) (λ () (void) form ...)))

(define-syntax-rule (test-case name form ...)
  (%run-case (%test-name 'test-case name) (λ () (void) form ...)))

(define-inline (%test-name who name)
  (%expect who [name string?])
  name)

(define (%run-case name body)
  (parameterize ([current-test-name name])
    ((current-test-case-around) (λ () (parameterize ([current-check-around %check-as-part]) (body))))))

(define-syntax-rule (test-check name compare left right) (test-case name (check compare left right)))
(define-syntax-rule (test-pred name holds? value) (test-case name (check-pred holds? value)))
(define-syntax-rule (test-eq? name actual expected) (test-case name (check-eq? actual expected)))
(define-syntax-rule (test-eqv? name actual expected) (test-case name (check-eqv? actual expected)))
(define-syntax-rule (test-equal? name actual expected) (test-case name (check-equal? actual expected)))
(define-syntax-rule (test-= name left right tolerance) (test-case name (check-= left right tolerance)))
(define-syntax-rule (test-within name actual expected tolerance)
  (test-case name (check-within actual expected tolerance)))
(define-syntax-rule (test-true name value) (test-case name (check-true value)))
(define-syntax-rule (test-false name value) (test-case name (check-false value)))
(define-syntax-rule (test-not-false name value) (test-case name (check-not-false value)))
(define-syntax-rule (test-exn name wanted run) (test-case name (check-exn wanted run)))
(define-syntax-rule (test-not-exn name run) (test-case name (check-not-exn run)))

(define-syntax-rule (around set-up first more ... tear-down)
  (dynamic-wind (λ () set-up) (λ () first more ...) (λ () tear-down)))

(define-syntax-rule (before set-up first more ...) (around set-up first more ... (void)))
(define-syntax-rule (after first more ... tear-down) (around (void) first more ... tear-down))

;; Tests as values

(struct rackunit-test-case (name action) #:transparent)
(define-alias make-rackunit-test-case rackunit-test-case)
(define-alias make-test-case rackunit-test-case)
(define-alias test-case? rackunit-test-case?)

(define-syntax-rule (delay-test first more ...)
  (parameterize ([current-test-case-around %delayed-case] [current-check-around %delayed-check]) first more ...))

(define (%delayed-case body)
  (rackunit-test-case (current-test-name) (λ () (parameterize ([test-log-enabled? #f]) (body)))))

(define (%delayed-check body) (rackunit-test-case #f body))

;; `tests` folds over the members, given the first four arguments of `foldts-test-suite`.
(struct rackunit-test-suite (name tests before after) #:transparent)
(define-alias make-rackunit-test-suite rackunit-test-suite)
(define-alias test-suite? rackunit-test-suite?)

(define-syntax test-suite
  (syntax-rules ()
    [(_ name #:before set-up #:after tear-down member ...)
     (rackunit-test-suite (%test-name 'test-suite name) (%written-members (λ (visit) (visit member) ... (void)))
                          set-up tear-down)]
    [(_ name #:before set-up member ...) (test-suite name #:before set-up #:after void member ...)]
    [(_ name #:after tear-down member ...) (test-suite name #:before void #:after tear-down member ...)]
    [(_ name member ...) (test-suite name #:before void #:after void member ...)]))

(define-syntax-rule (test-suite* name (case-name form ...) ...)
  (test-suite name (test-case case-name form ...) ...))

(define-syntax-rule (define-test-suite name member ...)
  (define name (test-suite (symbol->string 'name) member ...)))

(define-syntax-rule (define/provide-test-suite name member ...)
  (begin (provide name) (define-test-suite name member ...)))

;; The members are expressions. Each check and case that they come to is a test, and so are the suites that they give.
(define (%written-members evaluate)
  (λ (enter leave at-case seed)
    (define (found name action)
      (set! seed (at-case (rackunit-test-case name action) name action seed)))
    (define (visit value)
      (cond
        [(test-suite? value) (set! seed (foldts-test-suite enter leave at-case seed value))]
        [(list? value) (for-each visit value)]))
    (parameterize ([current-test-case-around (λ (action) (found (current-test-name) action))]
                   [current-check-around (λ (action) (found #f action))])
      (evaluate visit))
    seed))

(define-inline (make-test-suite name tests #:before [set-up void] #:after [tear-down void])
  (%expect 'make-test-suite [name string?] [tests list?])
  (rackunit-test-suite name (%listed-members tests) set-up tear-down))

(define (%listed-members tests)
  (λ (enter leave at-case seed)
    (foldl (λ (test seed) (foldts-test-suite enter leave at-case seed test)) seed tests)))

(define (foldts-test-suite enter leave at-case seed test)
  (match test
    [(rackunit-test-case name action) (at-case test name action seed)]
    [(rackunit-test-suite name fold-members set-up tear-down)
     (let ([inner (fold-members enter leave at-case (enter test name set-up tear-down seed))])
       (leave test name set-up tear-down seed inner))]
    [_ (%fail exn:test (format "foldts-test-suite: expected a test case or a test suite, given: ~e" test))]))

;; Results

(struct test-result (test-case-name))
(struct test-success test-result (result))
(struct test-failure test-result (result))
(struct test-error test-result (result))
(define-alias make-test-result test-result)
(define-alias make-test-success test-success)
(define-alias make-test-failure test-failure)
(define-alias make-test-error test-error)

(define (run-test-case name action)
  (with-handlers ([%anything? (λ (raised) ((if (exn:test:check? raised) test-failure test-error) name raised))])
    (test-success name (action))))

(define (fold-test-results combine seed test
                           #:run [run run-test-case]
                           #:fdown [enter (λ (name seed) seed)]
                           #:fup [leave (λ (name seed) seed)])
  (foldts-test-suite (λ (suite name set-up tear-down seed) (set-up) (enter name seed))
                     (λ (suite name set-up tear-down outer seed) (tear-down) (leave name seed))
                     (λ (test name action seed)
                       (%receive results (run name action) (apply combine (append results (list seed)))))
                     seed
                     test))

(define (run-test test)
  (reverse (fold-test-results cons '() test)))

;; `rackunit/text-ui`

(define-inline (run-tests test [verbosity 'normal])
  (%expect 'run-tests
           [test "(or/c test-case? test-suite?)" (or (test-case? test) (test-suite? test))]
           [verbosity "(or/c 'quiet 'normal 'verbose)" (memq verbosity '(quiet normal verbose))])
  (%run-and-report test verbosity))

(define (%run-and-report test verbosity)
  ;; The names of the suites around the running test, from the innermost out.
  (define suites '())
  (define (report result results)
    (unless (or (test-success? result) (eq? verbosity 'quiet))
      (%report-failure (if (test-failure? result) (test-failure-result result) (test-error-result result))
                       (%test-title suites (test-result-test-case-name result))
                       (eq? verbosity 'verbose)))
    (cons result results))
  (let* ([results (fold-test-results report '() test
                                     #:fdown (λ (name results) (set! suites (cons name suites)) results)
                                     #:fup (λ (name results) (set! suites (cdr suites)) results))]
         [failures (count test-failure? results)]
         [errors (count test-error? results)])
    (for-each (λ (result) (test-log! (test-success? result))) results)
    (unless (eq? verbosity 'quiet)
      (fprintf (if (= 0 failures errors) (current-output-port) (current-error-port))
               "~a success(es) ~a failure(s) ~a error(s) ~a test(s) run\n"
               (count test-success? results) failures errors (length results)))
    (+ failures errors)))

(define (%test-title suites name)
  (if (null? suites) name (string-join (append suites (list (or name "Unnamed test"))) " > ")))
