;; Handlers, escapes and `dynamic-wind`. They need only `%try`, unless the program can suspend.

(define-inline (raise value barrier?) (raise value))

(define-syntax with-handlers
  (syntax-rules ()
    [(_ (clause ...) first more ...) (%with-handlers (clause ...) () (let () first more ...))]))

(define-alias with-handlers* with-handlers)

(define-syntax %with-handlers
  (syntax-rules ()
    [(_ ([predicate handler] clause ...) (named ...) body)
     (let ([catches? predicate] [handle handler])
       (%with-handlers (clause ...) (named ... [catches? handle]) body))]
    [(_ () ([catches? handle] ...) body)
     (%try body (raised)
           (cond
             [(begin (%note-marks raised) (%escape? raised)) (raise raised)]
             [(catches? raised) (handle raised)] ...
             [else (raise raised)]))]))

(define-inline (dynamic-wind before body after)
  (%expect 'dynamic-wind [before procedure?] [body procedure?] [after procedure?])
  (before)
  (%if-uses suspensions
            (let ([wind (box #f)])
              (let loop ([outcome (%cleaning-up after (%delimit (λ () (body))))])
                (cond
                  [(%finished? (car outcome)) (after) (%results (car outcome))]
                  [else (%pass-wind (car outcome) wind before after)
                        (loop (%cleaning-up after (%go-on outcome)))])))
            (begin0 (%cleaning-up after (body) before) (after))))

;; Only a client raises this. It shows the verifier that a client's continuation can run `before` again.
(struct %re-entry ())

(define-syntax-rule (%cleaning-up after body before ...)
  (%try body (raised)
        (let ([resume (if (%escape? raised) (%library-code ((%escape-suspend raised))) void)])
          (%note-marks raised)
          (after)
          (when (%re-entry? raised) (%library-code (before))) ...
          (%library-code (resume))
          (raise raised))))

;; An escape is raised like an exception, and no handler catches it. The results wait in variables, where
;; the verifier can see what they are. A `dynamic-wind` on the way may start another jump to the same place
;; and abandon it, so `suspend` gives a function that puts the results back.
(struct %escape (suspend))

(define-syntax-rule (%with-escape (name declare) when-left body)
  (let* ([active? #t]
         [single (%absent)]
         [several (%absent)]
         [escape (%escape (λ () (let ([only single] [all several]) (λ () (set! single only) (set! several all)))))])
    (%try (let* ([continuation-procedure
                  (declare (case-lambda
                             [(only) (unless active? when-left) (set! single only) (raise escape)]
                             [all (unless active? when-left)
                                  (set! single (%absent))
                                  (set! several all)
                                  (raise escape)]))]
                 [name continuation-procedure])
            (%if-uses suspensions
                      (let ([exchange (λ (now) (begin0 active? (set! active? now)))])
                        (set! active? #f)
                        (%scoped exchange exchange #t body))
                      (begin0 body (set! active? #f))))
          (raised)
          (let ([only single] [all several])
            (%if-uses suspensions (void) (set! active? #f))
            (cond
              [(not (eq? raised escape)) (raise raised)]
              [(not (%absent? only)) only]
              [(%absent? all) (raise raised)]
              [else (%list->values all)])))))

(define-syntax-rule (let/ec name first more ...)
  (%with-escape (name #%expression) (%late-escape (%place)) (let () first more ...)))

;; In a program that cannot suspend, the expander has seen that each such continuation only escapes.
(define-syntax-rule (let/cc name first more ...)
  (%if-compile-time
   (%with-escape (name #%expression) (%beyond-limit "re-entering a continuation in a macro" (%place))
                 (let () first more ...))
   (%if-uses (suspensions marks)
             (%call-with-continuation (λ (name) first more ...) #t)
             (%with-escape (name %escaping-only) (%library-fault) (let () first more ...)))))

(define (%late-escape place)
  (raise (exn:fail:contract:continuation "continuation application: attempt to jump into an escape continuation" place)))

;; Stops where Racket would go on, so no handler may see it.
(define (%beyond-limit what place)
  (display (%format 'error "scvc does not support ~a\n  at: ~a\n" (list what place)) (current-error-port))
  (%exit 1))

(define-inline (call-with-escape-continuation receiver)
  (%expect 'call-with-escape-continuation [receiver procedure?])
  (let/ec continuation (receiver continuation)))

(define-inline call-with-current-continuation
  (case-lambda
    [(receiver)
     (%expect 'call-with-current-continuation [receiver procedure?])
     (let/cc continuation (receiver continuation))]
    [(receiver tag)
     (%expect 'call-with-current-continuation [receiver procedure?] [tag continuation-prompt-tag?])
     (%call-with-continuation receiver (%tag-key tag))]))

(define (continuation? value)
  (and (procedure? value) (eq? (object-name value) 'continuation-procedure)))

(define-alias call/ec call-with-escape-continuation)
(define-alias call/cc call-with-current-continuation)
