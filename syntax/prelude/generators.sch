;; `racket/generator`. Each generator and each `yield` is a copy of this code, so the verifier knows what each gives.

;; The reply is false until a generator has answered.
(struct %yield (results [reply #:mutable]))
(struct %exhausted (results))

(define-inline (yield . results)
  (%uses suspensions)
  (let ([request (%yield results #f)])
    (%suspend request)
    (let ([reply (%yield-reply request)])
      (if reply (%results reply) (%fail exn:fail "yield: must be called in the context of a generator")))))

;; Starts a body, which keeps the parameters that it has now.
(define-syntax-rule (%start-yielding body)
  (begin (%uses suspensions)
         (%delimit (λ () (%if-uses parameterize (%parameterized-by %bindings body) body)))))

(define-syntax-rule (%answer-yield outcome reply)
  (begin (%library-code (set-%yield-reply! (car outcome) reply)) (%go-on outcome)))

;; Passes on all other requests, and gives the first outcome that is a yield or the end.
(define-syntax-rule (%until-yield first)
  (let loop ([outcome first])
    (let ([request (car outcome)])
      (cond
        [(or (%yield? request) (%finished? request)) (cons request (cdr outcome))]
        [else (%suspend request) (loop (%go-on outcome))]))))

(define-syntax-rule (generator formals first more ...)
  (%make-generator (case-lambda [formals first more ...] [others (%refuse-start others (%place))])))

(define (%refuse-start arguments place)
  (%raise-with exn:fail:contract:arity
               (format "generator: arity mismatch;\n ~a\n  given: ~a"
                       "the expected number of arguments does not match the given number" (length arguments))
               place))

;; The state is `fresh`, `running`, the outcome of the last yield, or an `%exhausted`.
(define-inline (%make-generator start)
  (let ([state 'fresh])
    (define (settle outcome)
      (let ([request (car outcome)])
        (cond
          [(%yield? request) (set! state (cons request (cdr outcome))) (%results (%yield-results request))]
          [else (set! state (%exhausted request)) (%results request)])))
    (define (generator-procedure . arguments)
      (let ([before state])
        (cond
          [(%if-uses generator-state (%answers-inquiry? arguments before) #f) (%leave-inquiry)]
          [(or (pair? before) (eq? before 'fresh))
           (set! state 'running)
           (settle (%until-yield (if (pair? before)
                                     (%answer-yield before arguments)
                                     (%start-yielding (apply start arguments)))))]
          [(not (%exhausted? before)) (%refuse-generator "call a running" (%place))]
          [(null? arguments) (%results (%exhausted-results before))]
          [else (%refuse-generator "send a value to a done" (%place))])))
    generator-procedure))

(define (%refuse-generator what place)
  (%raise-formatted place "generator: cannot ~a generator\n  generator: #<procedure:generator>" (list what)))

(define (generator? value)
  (and (procedure? value) (eq? (object-name value) 'generator-procedure)))

;; `generator-state` calls a generator with one of these. The answer is raised, so that it is none of its results.
(struct %inquiry ([answer #:mutable]))

(define (%answers-inquiry? arguments state)
  (and (pair? arguments)
       (%inquiry? (car arguments))
       (set-%inquiry-answer! (car arguments) (cond [(pair? state) 'suspended] [(symbol? state) state] [else 'done]))))

(define (%leave-inquiry) (raise (%inquiry #f)))

(define-inline (generator-state source)
  (%expect 'generator-state [source generator?])
  (%uses generator-state)
  (let ([inquiry (%inquiry 'fresh)])
    (%try (%library-code (source inquiry)) (raised) (unless (%inquiry? raised) (raise raised)))
    (%inquiry-answer inquiry)))

(define-syntax-rule (infinite-generator first more ...)
  (generator () (let loop () (let () first more ...) (loop))))

(define-syntax in-generator
  (syntax-rules ()
    [(_ #:arity count first more ...) (in-generator first more ...)]
    [(_ first more ...) (let ([cursor (%yielding-cursor (λ () first more ...))]) (%new-sequence cursor))]))

(define-inline (%yielding-cursor start)
  (let ([latest #f] [has-more? #t])
    (%cursor (λ ()
               (when has-more?
                 (let* ([before latest]
                        [outcome (%until-yield (if before (%answer-yield before '()) (%start-yielding (start))))])
                   (if (%yield? (car outcome)) (set! latest outcome) (set! has-more? #f))))
               has-more?)
             (λ () (%results (%library-code (%yield-results (car latest))))))))

(define-inline (sequence->generator items)
  (%expect 'sequence->generator [items sequence?])
  (generator () (for ([item items]) (yield item))))

(define-inline (sequence->repeated-generator items)
  (%expect 'sequence->repeated-generator [items sequence?])
  (infinite-generator (for ([item items]) (yield item))))
