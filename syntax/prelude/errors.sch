;; Raising errors on purpose. None of these is a check.

;; A wrong argument only changes which error is raised.
(define-syntax-rule (%refuse-unless who [value expected test] ...)
  (begin (unless test (%wrong-argument who expected value #f)) ...))

(define-inline (error first . rest)
  (%fail exn:fail (%error-message 'error first rest)))

;; Its message is for the program's user, so it has no place in the source.
(define-inline (raise-user-error first . rest)
  (raise (exn:fail:user (%frozen (%error-message 'raise-user-error first rest)) #f)))

;; A break ends the program, so no handler ever sees one.
(define-inline (exn:break? value) #f)

(define (%error-message who first rest)
  (%refuse-unless who [first "(or/c symbol? string?)" (or (symbol? first) (string? first))])
  (cond
    [(string? first) (%concatenate (cons first (%each-formatted " ~e" rest)))]
    [(pair? rest)
     (%refuse-unless who [(car rest) "string?" (string? (car rest))])
     (string-append (symbol->string first) ": " (%format who (car rest) (cdr rest)))]
    [else (string-append "error: " (symbol->string first))]))

(define (%each-formatted template items)
  (if (pair? items)
      (cons (%format 'error template (list (car items))) (%each-formatted template (cdr items)))
      '()))

(define-inline (raise-argument-error who expected first . rest)
  (%fail exn:fail:contract (%violation-message 'raise-argument-error who expected "given" "argument" first rest)))

(define-inline (raise-result-error who expected first . rest)
  (%fail exn:fail:contract (%violation-message 'raise-result-error who expected "result" "result" first rest)))

;; `first` is the value at fault if `all` is empty, and otherwise its position among them.
(define (%violation-message caller who expected label noun first all)
  (%refuse-unless caller [who "symbol?" (symbol? who)] [expected "string?" (string? expected)])
  (let ([heading (format "~a: contract violation\n  expected: ~a\n  ~a: ~e"
                         who expected label (if (pair? all) (list-ref all first) first))])
    (if (and (pair? all) (pair? (cdr all)))
        (%concatenate (cons (format "~a\n  ~a position: ~a\n  other ~as...:" heading noun (%ordinal (+ first 1)) noun)
                            (%each-formatted "\n   ~e" (%without-position all first))))
        heading)))

(define (%without-position items position)
  (if (eq? position 0)
      (cdr items)
      (cons (car items) (%without-position (cdr items) (- position 1)))))

(define (%ordinal count)
  (format "~a~a" count (case (if (<= 11 (remainder count 100) 13) 0 (remainder count 10))
                         [(1) "st"]
                         [(2) "nd"]
                         [(3) "rd"]
                         [else "th"])))

(define-inline (raise-type-error who expected first . rest)
  (%fail exn:fail:contract (%type-message who expected first rest)))

(define (%type-message who expected first all)
  (%refuse-unless 'raise-type-error [who "symbol?" (symbol? who)] [expected "string?" (string? expected)])
  (let ([heading (format "~a: expected argument of type <~a>; given: ~e"
                         who expected (if (pair? all) (list-ref all first) first))])
    (if (and (pair? all) (pair? (cdr all)))
        (%concatenate (list* heading "; other arguments:" (%each-formatted " ~e" (%without-position all first))))
        heading)))

(define-inline (raise-arguments-error who message . fields)
  (%fail exn:fail:contract (%fields-message who message fields)))

(define (%fields-message who message fields)
  (%refuse-unless 'raise-arguments-error [who "symbol?" (symbol? who)] [message "string?" (string? message)])
  (let loop ([text (format "~a: ~a" who message)] [fields fields])
    (if (pair? fields)
        (loop (format "~a\n  ~a: ~e" text (car fields) (cadr fields)) (cddr fields))
        text)))

(define-inline (raise-mismatch-error who message . given)
  (%fail exn:fail:contract (%concatenate (cons (format "~a: ~a" who message) (%each-formatted "~e" given)))))

(define-inline (raise-range-error who noun prefix index sequence least most [alternative #f])
  (%fail exn:fail:contract (%range-message who noun prefix index sequence least most)))

(define (%range-message who noun prefix index sequence least most)
  (if (< most least)
      (format "~a: ~aindex is out of range for empty ~a\n  ~aindex: ~a" who prefix noun prefix index)
      (format "~a: ~aindex is out of range\n  ~aindex: ~a\n  valid range: [~a, ~a]\n  ~a: ~e"
              who prefix prefix index least most noun sequence)))

(define-inline (assert-unreachable)
  (%fail exn:fail:contract "assert-unreachable: unreachable code reached"))

(struct exn:fail:syntax exn:fail (exprs) #:transparent)
(struct srcloc (source line column position span) #:transparent)

;; Nothing in scvc raises this, so a handler for one is never chosen.
(define-inline (exn:fail:network? value) #f)
