;; Small forms that are other forms in disguise.

(define-syntax do
  (syntax-rules ()
    [(_ bindings (finished?) body ...) (do bindings (finished? (void)) body ...)]
    [(_ ([name initial step ...] ...) (finished? result ...) body ...)
     (let doloop ([name initial] ...)
       (if finished?
           (begin result ...)
           (begin body ... (doloop (%stepped name step ...) ...))))]))

(define-syntax %stepped
  (syntax-rules ()
    [(_ name) name]
    [(_ name step) step]))

(define-syntax-rule (local (definition ...) first more ...)
  (let () definition ... (let () first more ...)))

(define-syntax-rule (thunk first more ...) (λ () first more ...))
(define-syntax-rule (thunk* first more ...) (λ ignored first more ...))

(define-syntax-rule (implies premise conclusion) (if premise conclusion #t))
(define-syntax-rule (nand test ...) (not (and test ...)))
(define-syntax-rule (nor test ...) (not (or test ...)))

(define-syntax-rule (time first more ...)
  (let* ([start (%clocks)])
    (begin0 (let () first more ...) (%report-time start))))

(define (%clocks)
  (list (current-process-milliseconds) (current-milliseconds) (current-gc-milliseconds)))

(define (%time-since start)
  (map (λ (now then) (- now then)) (%clocks) start))

(define (%report-time start)
  (display (%format 'time "cpu time: ~a real time: ~a gc time: ~a\n" (%time-since start))))

(define-inline (time-apply f arguments)
  (let ([start (%clocks)])
    (%receive results (apply f arguments) (%list->values (cons results (%time-since start))))))

;; The optimiser needs no hints.
(define-alias define-inline define)
(define-alias begin-encourage-inline begin)

;; These declarations change nothing in a compiled program, whose operations are all checked.
(define-syntax #%declare
  (syntax-rules ()
    [(_) (begin)]
    [(_ #:unsafe more ...) (#%declare more ...)]
    [(_ #:empty-namespace more ...) (#%declare more ...)]
    [(_ #:cross-phase-persistent more ...) (#%declare more ...)]
    [(_ #:realm name more ...) (#%declare more ...)]
    [(_ option more ...) (%unsupported "this option of `#%declare`")]))

;; Calls name their keywords when they are compiled.
(define-syntax keyword-apply
  (syntax-rules (quote)
    [(_ f (quote (keyword ...)) keyword-values argument ...)
     (let* ([callee f] [given keyword-values])
       (%with-keywords callee given (keyword ...) (argument ...)))]
    [(_ part ...) (%unsupported "`keyword-apply` with keywords that are computed, only a quoted list")]))

(define-syntax %with-keywords
  (syntax-rules ()
    [(_ callee given () (argument ...))
     (begin
       (%expect 'keyword-apply [given "as many values as keywords" (null? given)])
       (apply callee argument ...))]
    [(_ callee given (keyword more ...) (argument ...))
     (let ([value (car given)] [rest (cdr given)])
       (%with-keywords callee rest (more ...) (keyword value argument ...)))]))
