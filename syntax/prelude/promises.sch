;; Promises.

;; By `state`, the content is: `delayed` or `lazy`, a function to run; `running`, nothing; `done`, the
;; list of results; `failed`, what was raised; `same`, another promise that stands for this one.
(struct promise (state content) #:mutable)

(define-syntax-rule (delay first more ...) (promise 'delayed (λ () first more ...)))
(define-syntax-rule (lazy first more ...) (promise 'lazy (λ () first more ...)))
(define-syntax-rule (delay/strict first more ...) (promise 'done (%receive results (let () first more ...) results)))

(define (force value)
  (if (promise? value)
      (let ([content (promise-content value)])
        (case (promise-state value)
          [(done) (if (and (pair? content) (null? (cdr content))) (car content) (%list->values content))]
          [(same) (force content)]
          [(failed) (raise content)]
          [(running) (raise (exn:fail "force: reentrant promise" #f))]
          [else (%run-promise! value content) (force value)]))
      value))

(define (%settle! target state content)
  (set-promise-state! target state)
  (set-promise-content! target content))

(define (%run-promise! target run)
  (let ([lazy? (eq? (promise-state target) 'lazy)])
    (%settle! target 'running #f)
    (%try (%receive results (run)
                    (if (and lazy? (pair? results) (promise? (car results)))
                        (%take-over! target (%resolved (car results)))
                        (%settle! target 'done results)))
          (raised)
          (begin
            (unless (%escape? raised) (%settle! target 'failed raised))
            (raise raised)))))

;; Moves the work of `inner` into `outer`, so that a chain of `lazy` runs in constant space.
(define (%take-over! outer inner)
  (%settle! outer (promise-state inner) (promise-content inner))
  (unless (eq? outer inner) (%settle! inner 'same outer)))

(define (%resolved value)
  (if (eq? (promise-state value) 'same) (%resolved (promise-content value)) value))

(define-inline (promise-forced? value)
  (%expect 'promise-forced? [value promise?])
  (case (promise-state (%resolved value)) [(done failed) #t] [else #f]))

(define-inline (promise-running? value)
  (%expect 'promise-running? [value promise?])
  (eq? (promise-state (%resolved value)) 'running))
