;; Events and `sync`. An event stands for a list of the ways in which a wait for it can end: see `scheduler.sch`.

;; `ways` is told whether the wait is only a poll.
(struct %evt (ways))
(struct %handle-evt %evt ())

(define-inline (evt? value)
  (or (%evt? value) (%channel? value) (%semaphore? value) (%thread? value) (%async-channel? value) (port? value)
      (%by-type (event-of prop:evt value) #t #f)))

(define-inline (handle-evt? value) (%handle-evt? value))

(define (%ways-of event polls?)
  (cond
    [(%evt? event) ((%evt-ways event) polls?)]
    [(%channel? event) (list (%way-to-get event))]
    [(%semaphore? event) (list (%way-to-acquire event (λ () event)))]
    [(%thread? event) (list (%death-of event (λ () event)))]
    [(%async-channel? event) (list (%way-to-take event))]
    [else (%by-type (event-of prop:evt event)
                    (%ways-of (event-of event) polls?)
                    (%beyond-limit "a port as an event" (%place)))]))

(define prop:evt (%library-property 'evt %event-guard))

;; Gives the function from an instance to the event that it stands for.
(define-inline (%event-guard source name instance? read-field)
  (%expect 'guard-for-prop:evt
           [source "(or/c evt? (procedure-arity-includes/c 1) exact-nonnegative-integer?)"
                   (or (evt? source) (exact-nonnegative-integer? source) (procedure? source))])
  (λ (self)
    (if (instance? self)
        (%own-event self (if (exact-nonnegative-integer? source) (read-field self source) source))
        never-evt)))

(define (%own-event self source)
  (cond
    [(evt? source) source]
    [(and (procedure? source) (procedure-arity-includes? source 1))
     (let ([made (source self)]) (if (evt? made) made (%evt (λ (polls?) (%ways-to-give self)))))]
    [else never-evt]))

(define (%ways-of-all events polls?)
  (append-map (λ (event) (%ways-of event polls?)) events))

;; A way that is open while `holds?` says so. Whoever changes that signals the ring.
(define-inline (%condition holds? ring finish) (%way holds? ring #f void finish '()))

;; An event that is its own result. `way` takes the function that gives it.
(define (%self-event way)
  (define event (%evt (λ (polls?) (list (way (λ () event))))))
  event)

(define always-evt (%self-event (λ (finish) (%condition (λ () #t) #f finish))))
(define never-evt (%self-event (λ (finish) (%condition %never #f finish))))

(define (system-idle-evt)
  (%evt (λ (polls?) (list (%condition %never %idlers void)))))

(define-inline (alarm-evt milliseconds [monotonic? #f])
  (%expect 'alarm-evt [milliseconds real?])
  (%self-event (λ (finish) (%alarm milliseconds finish))))

(define (%alarm milliseconds finish)
  (%way (λ () (>= (current-inexact-milliseconds) milliseconds))
        %timers (%due-in (- milliseconds (current-inexact-milliseconds))) void finish '()))

(define-inline (choice-evt . events)
  (%expect-each 'choice-evt events evt?)
  (%choice-of events))

(define (%choice-of events)
  (let ([ways (λ (polls?) (%ways-of-all events polls?))])
    (if (ormap handle-evt? events) (%handle-evt ways) (%evt ways))))

(define-inline (wrap-evt event wrap)
  (%expect 'wrap-evt [event evt?] [wrap procedure?])
  (%evt (%wrapped-ways event wrap)))

(define-inline (handle-evt event handle)
  (%expect 'handle-evt [event evt?] [handle procedure?])
  (%handle-evt (%wrapped-ways event handle)))

(define-inline (%wrapped-ways event wrap)
  (%ways-finished-by event (λ (finish) (%receive results (%library-code (finish)) (apply wrap results)))))

(define (%ways-finished-by event wrapped)
  (λ (polls?)
    (map (λ (way) (struct-copy %way way [finish (λ () (wrapped (%way-finish way)))]))
         (%ways-of event polls?))))

(define (%ways-to-give result) (list (%condition (λ () #t) #f (λ () result))))

(define (%ways-of-made made polls?)
  (if (evt? made) (%ways-of made polls?) (%ways-to-give made)))

(define-inline (guard-evt make)
  (%expect-procedure 'guard-evt make 0)
  (define event
    (%evt (λ (polls?) (let ([made (make)]) (if (evt? made) (%ways-of made polls?) (%ways-to-give event))))))
  event)

(define-inline (poll-guard-evt make)
  (%expect-procedure 'poll-guard-evt make 1)
  (%evt (λ (polls?) (%ways-of-made (make polls?) polls?))))

(define-inline (nack-guard-evt make)
  (%expect-procedure 'nack-guard-evt make 1)
  (%evt (λ (polls?) (%declinable-ways make polls?))))

;; The guard's event is declined when the wait ends in another way, or when the thread dies before it has ended.
(define (%declinable-ways make polls?)
  (let* ([declined (make-semaphore)]
         [waiter %current-thread]
         [is-chosen? #f]
         [has-died? (λ () (and (not is-chosen?) (%thread-dead? waiter)))]
         [nack (%evt (λ (polls?)
                       (list (%way-to-peek declined void) (%condition has-died? (%thread-watchers waiter) void))))]
         [ways (%ways-of-made (make nack) polls?)])
    (map (λ (way)
           (struct-copy %way way
                        [finish (λ () (set! is-chosen? #t) ((%way-finish way)))]
                        [declines (cons declined (%way-declines way))]))
         (if (null? ways) (%ways-of never-evt #f) ways))))

(define-inline (sync . events)
  (%expect-each 'sync events evt?)
  (%synchronise events #f))

(define-inline (sync/timeout timeout . events)
  (%expect 'sync/timeout
           [timeout "(or/c #f (and/c real? (not/c negative?)) (-> any))"
                    (or (not timeout) (procedure? timeout) (and (real? timeout) (>= timeout 0)))])
  (%expect-each 'sync/timeout events evt?)
  (%synchronise events (if (procedure? timeout) (λ () (timeout)) timeout)))

;; Each wait starts at another way, so that one which is always open does not keep the others out.
(define %waits 0)

(define (%rotated ways)
  (set! %waits (modulo (+ (* %waits 75) 74) 65537))
  (if (and (pair? ways) (pair? (cdr ways)))
      (let-values ([(front back) (split-at ways (modulo %waits (length ways)))]) (append back front))
      ways))

(define (%synchronise events timeout)
  (let* ([polls? (or (procedure? timeout) (and timeout (zero? timeout)))]
         [ways (%rotated (%ways-of-all events polls?))]
         [taken (if polls?
                    (or (findf (λ (way) ((%way-try way))) ways) (%failed-poll))
                    (%await (if timeout (cons (%timer timeout) ways) ways)))]
         [chosen (findf (λ (way) (eq? way taken)) ways)])
    (for* ([way (in-list ways)] [declined (in-list (%way-declines way))])
      (unless (and chosen (memq declined (%way-declines chosen))) (%release! declined)))
    (cond
      [chosen ((%way-finish chosen))]
      [(procedure? timeout) (timeout)]
      [else (%known timeout #f)])))

;; A thread that polls in a loop must let the others run.
(define (%failed-poll)
  (%take-turns)
  #f)

;; A break ends the program, whether breaks are enabled or not.
(define-alias sync/enable-break sync)
(define-alias sync/timeout/enable-break sync/timeout)
(define-alias semaphore-wait/enable-break semaphore-wait)
(define-alias call-with-semaphore/enable-break call-with-semaphore)
