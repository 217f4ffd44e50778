;; Parameters.

;; A parameter is a function that reads and writes a variable of its own. Each write leaves here a function
;; that swaps the old value and the new, so that `parameterize` can do so past guards and contracts.
(define %swap void)

;; `key` tells the parameter from others. A program with threads needs that, and there a swap gives it.
(define-syntax-rule (%undoable key (target current) new write)
  (let ([other new])
    (define (swap)
      (let ([target other])
        (set! other current)
        write
        (%if-uses threads key (void))))
    (%if-uses threads
              (%keep-to-thread! key
                                (λ () (let ([kept current]) (λ () (let ([target kept]) (set! kept current) write)))))
              (void))
    (set! %swap swap)
    (swap)
    (void)))

(define-inline (make-parameter initial [guard #f] [name #f])
  (%expect 'make-parameter [guard "(or/c (any/c . -> . any/c) #f)" (or (not guard) (procedure? guard))])
  (let* ([value initial]
         [key (%if-uses threads (box #f) #f)]
         [parameter-procedure (case-lambda
                                [() value]
                                [(new) (%undoable key (next value) (if guard (guard new) new) (set! value next))])])
    parameter-procedure))

;; The template in front of a parameter of the library that checks its values, so that the check is the caller's.
(define-syntax-rule (%checked-parameter parameter checked)
  (case-lambda [() (parameter)] [(new) (parameter (checked new))]))

(define (parameter? value)
  (and (procedure? value)
       (case (object-name value)
         [(parameter-procedure current-input-port current-output-port current-error-port current-command-line-arguments
                               current-pseudo-random-generator date-display-format pretty-print-columns)
          #t]
         [else #f])))

(define-inline (current-input-port port)
  (%undoable 'input (next (current-input-port)) port (%set-input-port! next)))
(define-inline (current-output-port port)
  (%undoable 'output (next (current-output-port)) port (%set-output-port! next)))
(define-inline (current-error-port port)
  (%undoable 'error (next (current-error-port)) port (%set-error-port! next)))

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
(define-syntax-rule (%prepare setting new)
  (%without-keeping (let ([swap (begin (%expect-parameter setting (%place)) (setting new) %swap)])
                      (swap)
                      swap)))

(define-syntax %install
  (syntax-rules ()
    [(_ () (in-order ...) (in-reverse ...) body)
     (begin
       (%uses parameterize)
       (%if-uses suspensions
                 (%parameterized-by (%with-bindings %bindings (list in-order ...))
                                    (%releasing-writes (list in-order ...) body))
                 (begin (in-order) ...
                        (begin0 (%try body (raised) (begin (in-reverse) ... (raise raised))) (in-reverse) ...))))]
    [(_ ([setting new] named ...) (in-order ...) (in-reverse ...) body)
     (let ([swap (%prepare setting new)])
       (%install (named ...) (in-order ... swap) (swap in-reverse ...) body))]))

(define (%expect-parameter value place)
  (unless (parameter? value)
    (%wrong-argument 'parameterize "parameter?" value place)))

;; Parameterizations. In a program that can suspend, the bindings form a tree, and those on one path from its root
;; are swapped in.

(struct %parameterization (swap parent depth [key #:mutable]))

(define %bindings (%parameterization void #f 0 #f))

(define (%with-bindings parent swaps)
  (if (pair? swaps)
      (%with-bindings (%parameterization (car swaps) parent (+ (%parameterization-depth parent) 1) #f) (cdr swaps))
      parent))

;; Makes `target` the current parameterization, and gives the one before.
(define (%adopt! target)
  (let ([here %bindings])
    (cond
      [(eq? here target) (void)]
      [(>= (%parameterization-depth here) (%parameterization-depth target))
       ((%parameterization-swap here))
       (set! %bindings (%parameterization-parent here))
       (%adopt! target)]
      [else
       (%adopt! (%parameterization-parent target))
       (set-%parameterization-key! target ((%parameterization-swap target)))
       (set! %bindings target)])
    here))

(define-syntax-rule (%parameterized-by bindings body) (%scoped %adopt! %adopt! bindings body))

(define-inline (parameterization? value) (%parameterization? value))

(define (current-parameterization)
  (%uses suspensions)
  %bindings)

(define-inline (call-with-parameterization bindings thunk)
  (%expect 'call-with-parameterization [bindings parameterization?] [thunk procedure?])
  (%parameterized-by bindings (thunk)))

;; What a thread writes to a parameter is its own. It keeps one of these for each binding that it has written, and
;; swaps them out while it does not run. `copy` makes such a swap, which holds the binding's present value.
(struct %write (binding key copy swap))

(define %writes '())

(define (%keep-to-thread! key copy)
  (let ([binding (let find ([node %bindings])
                   (let ([parent (%parameterization-parent node)])
                     (if (and parent (not (eq? (%parameterization-key node) key))) (find parent) node)))])
    (unless (ormap (λ (write) (and (eq? (%write-key write) key) (eq? (%write-binding write) binding))) %writes)
      (set! %writes (cons (%write binding key copy (copy)) %writes)))))

;; For a write that is taken back at once.
(define-syntax-rule (%without-keeping body)
  (%if-uses threads (let ([before %writes]) (begin0 body (set! %writes before))) body))

(define (%at-binding write action)
  (let ([own (%adopt! (%write-binding write))])
    (begin0 (action) (%adopt! own))))

(define (%swap-writes! writes)
  (for-each (λ (write) (%at-binding write (%write-swap write))) writes))

(define (%inherited-writes)
  (set! %threads-started (+ %threads-started 1))
  (map (λ (write)
         (%write (%write-binding write) (%write-key write) (%write-copy write) (%at-binding write (%write-copy write))))
       %writes))

;; Writes to a binding that ends would pile up. If no thread has started since it began, it is this thread's alone.
(define %threads-started 0)

(define-syntax-rule (%releasing-writes swaps body)
  (%if-uses threads
            (let ([started %threads-started])
              (begin0 body
                      (when (and (pair? %writes) (eq? started %threads-started)) (%release-writes! swaps %bindings))))
            body))

;; Lets go of the writes to as many bindings as there are swaps.
(define (%release-writes! swaps binding)
  (when (pair? swaps)
    (set! %writes (filter (λ (write) (not (eq? (%write-binding write) binding))) %writes))
    (%release-writes! (cdr swaps) (%parameterization-parent binding))))
