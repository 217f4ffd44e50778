#lang racket
;; Draws calls of library functions, and prints what each does under Racket.
;;
;;     racket draw.rkt SEED CALLS
;;
;; Each line of input is a library and one of its names. Each line of output is that name, an expression
;; and its outcome, with tabs between them. Nothing says which arguments suit a function, so they are
;; drawn at random until a call succeeds, and later calls are mostly variations of those that did.

(require racket/random "outcome.rkt" "values.rkt")

(define-values (seed wanted) (apply values (map string->number (vector->list (current-command-line-arguments)))))

(define imports '(racket racket/fixnum racket/flonum compatibility/mlist))

(define namespace (current-namespace))
(for ([library imports]) (namespace-require library namespace))

(define known (make-hasheq `((of-any-arity . ,of-any-arity))))

;; Far quicker than `eval` on the whole expression.
(define (value-of expression)
  (match expression
    [(list 'quote datum) datum]
    [(cons 'stream parts) (sequence->stream (in-vector (list->vector (map value-of parts))))]
    [(? pair?) (apply (value-of (car expression)) (map value-of (cdr expression)))]
    [(? symbol?) (hash-ref! known expression (λ () (eval expression namespace)))]
    [_ (datum-intern-literal expression)]))

;; `keyword` is false for an argument that goes by position.
(struct argument (keyword kind expression))

(define (draw-argument keyword kind huge?) (argument keyword kind (draw kind huge?)))

(define (fresh-call function huge?)
  (define-values (required accepted) (procedure-keywords function))
  (define counts (filter (λ (count) (procedure-arity-includes? function count #t)) (range 8)))
  (define shared (draw-kind))
  (for/list ([keyword (append required (make-list (random-ref (take counts (min (length counts) 4))) #f))])
    (draw-argument keyword (if (zero? (random 3)) shared (draw-kind)) huge?)))

;; Draws some arguments again, mostly of the kinds that they had, and may add one.
(define (varied-call function call huge?)
  (define-values (required accepted) (procedure-keywords function))
  (define unused (remq* (map argument-keyword call) (or accepted '())))
  (define count (length (filter-not argument-keyword call)))
  (define additions (if (procedure-arity-includes? function (+ count 1) #t) (cons #f unused) unused))
  (sort (append (for/list ([old call])
                  (case (random 8)
                    [(0) (draw-argument (argument-keyword old) (draw-kind) huge?)]
                    [(1 2 3 4) (draw-argument (argument-keyword old) (argument-kind old) huge?)]
                    [else old]))
                (if (and (pair? additions) (zero? (random 3)))
                    (list (draw-argument (random-ref additions) (draw-kind) huge?))
                    '()))
        (λ (left right) (and left (or (not right) (keyword<? left right))))
        #:key argument-keyword))

(define (call->expression call)
  (define names (build-list (length call) (λ (index) (string->symbol (format "x~a" index)))))
  (define (written given name) (if (argument-keyword given) (list (argument-keyword given) name) (list name)))
  `(outcome (λ ,names (tested ,@(append-map written call names))) ,@(map argument-expression call)))

;; A huge number may ask for more memory than there is, which Racket does not survive. So the call is
;; tried with a modest number first, and given up if the result grows with it.
(define (run function call)
  (define keywords (filter-map argument-keyword call))
  (define (invoke . given)
    (keyword-apply function keywords (take given (length keywords)) (drop given (length keywords))))
  (define (attempt expressions longest)
    (let ([result (within-time (λ () (apply outcome invoke (map value-of expressions))))])
      (and result (<= (string-length result) longest) result)))
  (define expressions (map argument-expression call))
  (and (or (equal? (modest expressions) expressions) (attempt (modest expressions) 1000))
       (attempt expressions 10000)))

(define (modest expression)
  (cond
    [(list? expression) (map modest expression)]
    [(and (real? expression) (> (abs expression) 6000)) (* (sgn expression) 6000)]
    [else expression]))

;; False if the work would go on for ever.
(define (within-time work)
  (define result #f)
  (define deadline (+ (current-process-milliseconds) 300))
  (define worker
    (parameterize ([current-security-guard no-files])
      (thread (λ () (set! result (work))))))
  (let wait ()
    (unless (or (sync/timeout 0.01 worker) (> (current-process-milliseconds) deadline))
      (wait)))
  (kill-thread worker)
  result)

(define no-files
  (make-security-guard (current-security-guard)
                       (λ (who path modes) (unless (or (equal? modes '(exists)) (equal? modes '(read))) (error who)))
                       (λ (who host port mode) (error who))))

;; Prints up to `wanted` calls that succeed, and half as many that fail.
(define (explore name function)
  (for/fold ([successes '()] [failures 0] [seen (set)] [huge? #t] #:result (void))
            ([attempt (+ 200 (* 15 wanted))] #:break (>= (length successes) wanted))
    (define is-variation? (and (pair? successes) (positive? (random 5))))
    (define call (if is-variation? (varied-call function (random-ref successes) huge?) (fresh-call function huge?)))
    (define text (~s (call->expression call)))
    (define result (if (set-member? seen text) 'seen (run function call)))
    (define (report) (printf "~a\t~a\t~a\n" name text result))
    (cond
      [(not (string? result)) (values successes failures seen (and huge? result #t))]
      [(not (string-prefix? result "error")) (report) (values (cons call successes) failures (set-add seen text) huge?)]
      [(and (< failures (/ wanted 2)) (or is-variation? (= attempt 0)))
       (report)
       (values successes (+ failures 1) (set-add seen text) huge?)]
      [else (values successes failures seen huge?)])))

(for ([line (port->lines)])
  (match-define (list library name) (map string->symbol (string-split line)))
  (define own-name (string->symbol line))
  (namespace-require `(rename ,library ,own-name ,name) namespace)
  (define function (with-handlers ([exn:fail:syntax? void]) (eval own-name namespace)))
  (when (procedure? function)
    (random-seed (for/fold ([mixed seed]) ([character line]) (modulo (+ (* mixed 31) (char->integer character)) 2147483647)))
    (when (ormap (λ (count) (procedure-arity-includes? function count #t)) (range 8))
      (explore line function)
      (flush-output))))
