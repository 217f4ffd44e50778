;; Promises.

;; The state is a function to run, or one in a `%lazy`; `running`; a `%done`, or a list of several results; a
;; `%failed`; another promise that stands for this one; or a contract's `%view` of another. Each has a type of its
;; own, so that the verifier tells them apart.
(struct promise (state) #:mutable)
(struct %lazy (run))
(struct %done (value))
(struct %failed (raised))
(struct %view (original produce))

(define-syntax-rule (delay first more ...) (promise (λ () first more ...)))
(define-syntax-rule (lazy first more ...) (promise (%lazy (λ () first more ...))))
(define-syntax-rule (delay/strict first more ...) (promise (%receive results (let () first more ...) (%finished results))))

(define-inline (%finished results)
  (if (and (pair? results) (null? (cdr results))) (%done (car results)) results))

(define (force value)
  (if (promise? value)
      (let ([state (promise-state value)])
        (cond
          [(%done? state) (%done-value state)]
          [(procedure? state) (%run-promise! value state #f) (force value)]
          [(%lazy? state) (%run-promise! value (%lazy-run state) #t) (force value)]
          [(promise? state) (force state)]
          [(%view? state) ((%view-produce state))]
          [(%failed? state) (raise (%failed-raised state))]
          [(list? state) (%list->values state)]
          [else (raise (exn:fail "force: reentrant promise" #f))]))
      value))

(define-inline (%run-promise! target run lazy?)
  (set-promise-state! target 'running)
  (%try (%receive results (run)
                  (if (and lazy? (pair? results) (promise? (car results)))
                      (%take-over! target (%resolved (car results)))
                      (set-promise-state! target (%finished results))))
        (raised)
        (begin
          (unless (%escape? raised) (set-promise-state! target (%failed raised)))
          (raise raised))))

;; Moves the work of `inner` into `outer`, so that a chain of `lazy` runs in constant space.
(define (%take-over! outer inner)
  (set-promise-state! outer (promise-state inner))
  (unless (eq? outer inner) (set-promise-state! inner outer)))

(define (%resolved value)
  (let ([state (promise-state value)])
    (if (promise? state) (%resolved state) value)))

(define (%progress value)
  (let ([state (promise-state (%resolved value))])
    (if (%view? state) (%progress (%view-original state)) state)))

(define-inline (promise-forced? value)
  (%expect 'promise-forced? [value promise?])
  (let ([state (%progress value)])
    (or (%done? state) (list? state) (%failed? state))))

(define-inline (promise-running? value)
  (%expect 'promise-running? [value promise?])
  (eq? (%progress value) 'running))
