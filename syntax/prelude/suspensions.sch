;; What continuations, generators and threads share. There are three primitives:
;;
;;   (%delimit thunk)     Runs the thunk, and gives an *outcome*: a pair. If the thunk returns, the pair starts with the
;;                        list of its results. If it suspends, the pair holds the request and a segment.
;;   (%suspend request)   Takes the computation up to the nearest `%delimit` off the stack, as a *segment*. A request
;;                        is a struct. It returns void each time that the segment is resumed.
;;   (%resume segment)    Goes on with the segment, and gives the results of its thunk.
;;
;; A delimiter that gets a request which is not its own passes it on, by suspending with it. Whatever is sent back goes
;; through a variable or a field of the one who asked, where the verifier can see what it is.

(define-inline (%finished? request) (or (pair? request) (null? request)))

(define-inline (%results all)
  (if (and (pair? all) (null? (cdr all))) (car all) (%library-code (%list->values all))))

(define-syntax-rule (%go-on outcome) (%delimit (λ () (%resume (cdr outcome)))))

;; Runs `body` with some state in place. `enter` takes the body's state, puts it in place and gives what was there;
;; `leave` does the reverse. They run whenever the body is entered or left, in any way.
(define-syntax-rule (%scoped enter leave initial body)
  (%if-uses suspensions
            (let loop ([visit (%visit enter leave initial body)])
              (let ([outcome (car visit)])
                (cond
                  [(%finished? (car outcome)) (%results (car outcome))]
                  [else (%suspend (car outcome)) (loop (%visit enter leave (cdr visit) (%resume (cdr outcome))))])))
            (let ([outer (enter initial)])
              (begin0 (%leaving-on-raise leave outer body) (leave outer)))))

(define-syntax-rule (%visit enter leave inner body)
  (let* ([outer (enter inner)]
         [outcome (%leaving-on-raise leave outer (%delimit (λ () body)))])
    (cons outcome (leave outer))))

(define-syntax-rule (%leaving-on-raise leave outer body)
  (%try body (raised) (begin (%note-marks raised) (leave outer) (raise raised))))

;; The expander puts each module-level form that may suspend in a thunk, and calls this with the outcome.
(define (%finish-form outcome)
  (let loop ([outcome (%delimit (λ () (%serve-prompt #t outcome %abort-module)))])
    (let ([request (car outcome)])
      (cond
        [(%finished? request) (void)]
        [(%switch? request) (loop (%if-uses threads (%run-next-thread (cdr outcome)) (%library-fault)))]
        ;; Nobody has answered, as the one who asked will find.
        [else (%arrive! #t #f) (loop (%go-on outcome))]))))

(define (%abort-module . arguments)
  (call-with-continuation-prompt (λ () (apply abort-current-continuation %default-tag arguments)))
  (%exit 0))

(define (%print-form-results . results)
  (for-each (λ (result) (unless (void? result) (println result))) results)
  (%results results))

(define (%defined-again name)
  (%raise-with exn:fail:contract
               (format "define-values: assignment disallowed;\n cannot re-define a constant\n  constant: ~a" name)
               #f))

(define (%definition-skipped name)
  (%raise-with exn:fail:contract
               (format "define-values: skipped variable definition;\n ~a\n  variable: ~a"
                       "cannot continue without defining variable" name)
               #f))
