;; Handlers, escapes, `dynamic-wind` and parameters, all built on `%try`.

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
             [(%escape? raised) (raise raised)]
             [(catches? raised) (handle raised)] ...
             [else (raise raised)]))]))

(define-inline (dynamic-wind before body after)
  (%expect 'dynamic-wind [before procedure?] [body procedure?] [after procedure?])
  (before)
  (begin0 (%try (body) (raised)
                (let ([resume (if (%escape? raised) ((%escape-suspend raised)) void)])
                  (after)
                  (resume)
                  (raise raised)))
          (after)))

;; An escape is raised like an exception, and no handler catches it. The results wait in variables, where
;; the verifier can see what they are. A `dynamic-wind` on the way may start another jump to the same place
;; and abandon it, so `suspend` gives a function that puts the results back.
(struct %escape (suspend))

(define-syntax-rule (%with-escape name when-left body)
  (let* ([active? #t]
         [single (%absent)]
         [several (%absent)]
         [escape (%escape (λ () (let ([only single] [all several]) (λ () (set! single only) (set! several all)))))])
    (%try (let ([name (case-lambda
                        [(only) (unless active? when-left) (set! single only) (raise escape)]
                        [all (unless active? when-left) (set! single (%absent)) (set! several all) (raise escape)])])
            (begin0 body (set! active? #f)))
          (raised)
          (let ([only single] [all several])
            (set! active? #f)
            (cond
              [(not (eq? raised escape)) (raise raised)]
              [(not (%absent? only)) only]
              [(%absent? all) (raise raised)]
              [else (%list->values all)])))))

(define-syntax-rule (let/ec name first more ...)
  (%with-escape name (%late-escape (%place)) (let () first more ...)))

(define-syntax-rule (let/cc name first more ...)
  (%with-escape name (%beyond-limit "re-entering a continuation" (%place)) (%escaping-only name (let () first more ...))))

(define (%late-escape place)
  (raise (exn:fail:contract:continuation "continuation application: attempt to jump into an escape continuation" place)))

;; Stops where Racket would go on, so no handler may see it.
(define (%beyond-limit what place)
  (display (%format 'error "scvc does not support ~a\n  at: ~a\n" (list what place)) (current-error-port))
  (%exit 1))

(define-inline (call-with-escape-continuation receiver)
  (%expect 'call-with-escape-continuation [receiver procedure?])
  (let/ec continuation (receiver continuation)))

(define-inline (call-with-current-continuation receiver)
  (%expect 'call-with-current-continuation [receiver procedure?])
  (let/cc continuation (receiver continuation)))

(define-alias call/ec call-with-escape-continuation)
(define-alias call/cc call-with-current-continuation)

;; A parameter is a function that reads and writes a variable of its own. Each write leaves here a function
;; that swaps the old value and the new, so that `parameterize` can do so past guards and contracts.
(define %swap void)

(define-syntax-rule (%undoable (target current) new write)
  (let ([other new])
    (define (swap)
      (let ([target other])
        (set! other current)
        write))
    (set! %swap swap)
    (swap)))

(define-inline (make-parameter initial [guard #f] [name #f])
  (%expect 'make-parameter [guard "(or/c (any/c . -> . any/c) #f)" (or (not guard) (procedure? guard))])
  (let* ([value initial]
         [parameter-procedure (case-lambda
                                [() value]
                                [(new) (%undoable (next value) (if guard (guard new) new) (set! value next))])])
    parameter-procedure))

(define (parameter? value)
  (and (procedure? value)
       (case (object-name value)
         [(parameter-procedure current-input-port current-output-port current-error-port) #t]
         [else #f])))

(define-inline (current-input-port port) (%undoable (next (current-input-port)) port (%set-input-port! next)))
(define-inline (current-output-port port) (%undoable (next (current-output-port)) port (%set-output-port! next)))
(define-inline (current-error-port port) (%undoable (next (current-error-port)) port (%set-error-port! next)))

(define-syntax parameterize
  (syntax-rules ()
    [(_ ([parameter value] ...) first more ...) (%parameterize ([parameter value] ...) () (let () first more ...))]))

(define-syntax parameterize*
  (syntax-rules ()
    [(_ () first more ...) (let () first more ...)]
    [(_ (binding later ...) body ...) (parameterize (binding) (parameterize* (later ...) body ...))]))

;; Evaluates all the bindings, and then installs them.
(define-syntax %parameterize
  (syntax-rules ()
    [(_ ([parameter value] binding ...) (named ...) body)
     (let ([setting parameter] [new value])
       (%parameterize (binding ...) (named ... [setting new]) body))]
    [(_ () named body) (%install named () () body)]))

;; No guard may see another binding, so each is taken back until all are ready.
(define-syntax %install
  (syntax-rules ()
    [(_ () (in-order ...) (in-reverse ...) body)
     (begin (in-order) ...
            (begin0 (%try body (raised) (begin (in-reverse) ... (raise raised))) (in-reverse) ...))]
    [(_ ([setting new] named ...) (in-order ...) (in-reverse ...) body)
     (let ([swap (begin (%expect-parameter setting (%place)) (setting new) %swap)])
       (swap)
       (%install (named ...) (in-order ... swap) (swap in-reverse ...) body))]))

(define (%expect-parameter value place)
  (unless (parameter? value)
    (%wrong-argument 'parameterize "parameter?" value place)))
