;; Futures. Each runs when it is first touched, which is one of the schedules that Racket allows.

(struct %future (results))

(define-inline (future? value) (%future? value))

(define-inline (future run)
  (%expect 'future [run "(procedure-arity-includes/c 0)" (and (procedure? run) (procedure-arity-includes? run 0))])
  (%future (delay (run))))

(define-inline (touch pending)
  (%expect 'touch [pending future?])
  (force (%future-results pending)))

(define-syntax-rule (for/async clauses first more ...) (%async for/list clauses () () first more ...))
(define-syntax-rule (for*/async clauses first more ...) (%async for*/list clauses () () first more ...))

;; The loop itself runs the body up to its last `#:break` or `#:final`, and a future runs the rest.
(define-syntax %async
  (syntax-rules ()
    [(_ loop clauses (now ...) (later ...))
     (for-each touch (loop clauses now ... (future (λ () later ...))))]
    [(_ loop clauses (now ...) (later ...) #:break test form ...)
     (%async loop clauses (now ... later ... #:break test) () form ...)]
    [(_ loop clauses (now ...) (later ...) #:final test form ...)
     (%async loop clauses (now ... later ... #:final test) () form ...)]
    [(_ loop clauses now (later ...) next form ...)
     (%async loop clauses now (later ... next) form ...)]))
