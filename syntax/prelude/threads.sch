;; Threads, their mailboxes and their cells. `scheduler.sch` runs them.

(define-inline (thread? value) (%thread? value))

(define (current-thread) %current-thread)

;; The thread starts here, and gives way at once. So the verifier sees its body where it is made.
(define-inline (thread thunk)
  (%expect-procedure 'thread thunk 0)
  (%uses suspensions)
  (%uses threads)
  (let ([writes (%inherited-writes)] [bindings %bindings])
    (%launch (%delimit (λ ()
                         (%suspend (%switch))
                         (%take-turn! writes)
                         (%parameterized-by bindings
                                            (%try (%with-prompt #t #f (thunk)) (raised) (%report-raised raised)))
                         (%kill! %current-thread))))))

(define (%launch outcome)
  (let ([made (%new-thread (for/hasheq ([(cell value) (in-hash (%thread-cells %current-thread))]
                                        #:when (%thread-cell-preserved? cell))
                             (values cell value)))])
    (set-%thread-segment! made (cdr outcome))
    (%wake! made)
    made))

(define (%report-raised raised)
  (match raised
    [(exn message (? string? place)) (eprintf "~a\n  at: ~a\n" message place)]
    [(exn message _) (eprintf "~a\n" message)]
    [_ (eprintf "uncaught exception: ~e\n" raised)]))

(define (%kill! target)
  (when (eq? target %main-thread) (%exit 0))
  (set-%thread-dead?! target #t)
  (%signal! (%thread-watchers target))
  (when (eq? target %current-thread) (%give-way)))

(define-inline (kill-thread target)
  (%expect 'kill-thread [target thread?])
  (%kill! target))

(define-inline (thread-dead? target)
  (%expect 'thread-dead? [target thread?])
  (and (%thread-dead? target) #t))

(define-inline (thread-running? target)
  (%expect 'thread-running? [target thread?])
  (not (or (%thread-dead? target) (%thread-suspended? target))))

(define-inline (thread-suspend target)
  (%expect 'thread-suspend [target thread?])
  (set-%thread-suspended?! target #t)
  (when (eq? target %current-thread) (%give-way))
  (void))

(define-inline (thread-resume target)
  (%expect 'thread-resume [target thread?])
  (when (%thread-suspended? target)
    (set-%thread-suspended?! target #f)
    (%wake! target)))

(define (%death-of target finish)
  (%condition (λ () (%thread-dead? target)) (%thread-watchers target) finish))

(define-inline (thread-wait target)
  (%expect 'thread-wait [target thread?])
  (%await (list (%death-of target void)))
  (void))

(define-inline (thread-dead-evt target)
  (%expect 'thread-dead-evt [target thread?])
  (%self-event (λ (finish) (%death-of target finish))))

;; Mailboxes

(define-inline (thread-send target message [fail (%absent)])
  (%expect 'thread-send
           [target thread?]
           [fail "(or/c procedure? #f)" (or (%absent? fail) (not fail) (procedure? fail))])
  (cond
    [(thread-running? target) (%post-mail! target message)]
    [(%absent? fail) (%fail exn:fail:contract "thread-send: target thread is not running")]
    [else (and fail (fail))]))

(define (%post-mail! target message)
  (set-%thread-later-mail! target (cons message (%thread-later-mail target)))
  (%signal! (%thread-watchers target)))

(define (%has-mail? self)
  (when (null? (%thread-mail self))
    (set-%thread-mail! self (reverse (%thread-later-mail self)))
    (set-%thread-later-mail! self '()))
  (pair? (%thread-mail self)))

(define (%mail-for-me finish)
  (let ([self %current-thread])
    (%condition (λ () (%has-mail? self)) (%thread-watchers self) finish)))

(define (thread-receive)
  (let ([self %current-thread])
    (unless (%has-mail? self) (%await (list (%mail-for-me void))))
    (begin0 (car (%thread-mail self)) (set-%thread-mail! self (cdr (%thread-mail self))))))

(define (thread-try-receive)
  (if (%has-mail? %current-thread) (thread-receive) (%failed-poll)))

(define (thread-receive-evt) (%self-event %mail-for-me))

(define-inline (thread-rewind-receive messages)
  (%expect 'thread-rewind-receive [messages list?])
  (%rewind-mail! messages))

(define (%rewind-mail! messages)
  (set-%thread-mail! %current-thread (append (reverse messages) (%thread-mail %current-thread))))

;; Cells

(struct %thread-cell (initial preserved?))

(define-inline (thread-cell? value) (%thread-cell? value))
(define-inline (make-thread-cell initial [preserved? #f]) (%thread-cell initial preserved?))

(define-inline (thread-cell-ref cell)
  (%expect 'thread-cell-ref [cell thread-cell?])
  (%library-code (hash-ref (%thread-cells %current-thread) cell (λ () (%thread-cell-initial cell)))))

(define-inline (thread-cell-set! cell value)
  (%expect 'thread-cell-set! [cell thread-cell?])
  (%library-code (set-%thread-cells! %current-thread (hash-set (%thread-cells %current-thread) cell value))))
