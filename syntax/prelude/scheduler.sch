;; Which thread runs. A thread gives way only when it waits, and the root of the continuation then resumes another.

;; The request with which a thread gives way.
(struct %switch ())

(struct %thread (segment dead? suspended? queued? mail later-mail watchers cells) #:mutable)

(define (%new-thread cells) (%thread #f #f #f #f '() '() (%new-ring) cells))

(define %main-thread (%new-thread (hasheq)))
(define %current-thread (%reachable-by-clients %main-thread))

;; Threads take turns in rounds. Those that have just woken go first in the next round, the latest of all.
(define %this-round '())
(define %woken '())
(define %had-turn '())

(define (%wake! thread)
  (unless (%thread-queued? thread)
    (set-%thread-queued?! thread #t)
    (set! %woken (cons thread %woken))))

;; Lets others run until this thread is woken.
(define (%give-way)
  (%uses suspensions)
  (%uses threads)
  (let ([writes %writes])
    (%swap-writes! writes)
    (%suspend (%switch))
    (%take-turn! writes)))

(define (%take-turn! writes)
  (set! %writes writes)
  (%swap-writes! writes))

;; Lets each other thread that can run have a turn.
(define (%take-turns)
  (set-%thread-queued?! %current-thread #t)
  (set! %had-turn (cons %current-thread %had-turn))
  (%give-way))

(define (%run-next-thread segment)
  (set-%thread-segment! %current-thread segment)
  (let ([next (%next-thread)])
    (set! %current-thread next)
    (%delimit (λ () (%resume (%thread-segment next))))))

(define (%next-thread)
  (cond
    [(pair? %this-round)
     (let ([next (car %this-round)])
       (set! %this-round (cdr %this-round))
       (set-%thread-queued?! next #f)
       (if (or (%thread-dead? next) (%thread-suspended? next)) (%next-thread) next))]
    [else
     (if (and (null? %woken) (null? %had-turn)) (%pass-idle-time) (%pass-busy-time))
     (set! %this-round (if (null? %had-turn) %woken (append %woken (reverse %had-turn))))
     (set! %woken '())
     (set! %had-turn '())
     (%next-thread)]))

;; Waiting

;; A ring of links is a queue from which any can be taken out. It is known by a link without an offer.
(struct %ring-link (offer previous next) #:mutable)

(define (%new-ring)
  (let ([ring (%ring-link #f #f #f)])
    (set-%ring-link-previous! ring ring)
    (set-%ring-link-next! ring ring)
    ring))

(define (%link-before! next offer)
  (let* ([previous (%ring-link-previous next)] [link (%ring-link offer previous next)])
    (set-%ring-link-next! previous link)
    (set-%ring-link-previous! next link)
    link))

(define (%unlink! link)
  (set-%ring-link-next! (%ring-link-previous link) (%ring-link-next link))
  (set-%ring-link-previous! (%ring-link-next link) (%ring-link-previous link)))

;; One way for a wait to end. `try` takes it if it is open now, and says whether it was. Otherwise the thread waits in
;; `ring`, if there is one, and for a timer `due` says until when. Another thread that ends the wait calls `transfer`.
;; `finish` gives the results. `declines` are the semaphores to post if a wait ends in none of the ways that list them.
(struct %way (try ring due transfer finish declines))

;; A waiting thread, its links in all rings, and the way in which its wait has ended. An offer pairs it with a way.
(struct %waiter (thread [links #:mutable] [chosen #:mutable]))

(define (%withdraw! waiter)
  (for-each %unlink! (%waiter-links waiter))
  (set-%waiter-links! waiter '()))

;; Waits until one of the ways is taken, and gives it.
(define (%await ways)
  (or (findf (λ (way) ((%way-try way))) ways)
      (let ([waiter (%waiter %current-thread '() #f)])
        (for ([way (in-list ways)] #:when (%way-ring way))
          (set-%waiter-links! waiter
                              (cons (%link-before! (%place-in-ring way) (cons waiter way)) (%waiter-links waiter))))
        (%give-way)
        (%withdraw! waiter)
        (or (%waiter-chosen waiter) (%await ways)))))

(define (%place-in-ring way)
  (let loop ([next (%way-ring way)])
    (let ([offer (%ring-link-offer (%ring-link-previous next))])
      (if (and offer (%way-due way) (> (car (%way-due (cdr offer))) (car (%way-due way))))
          (loop (%ring-link-previous next))
          next))))

;; Ends the first wait in a ring, and says whether there was one. A suspended thread tries again when it is resumed.
(define (%end-wait! ring)
  (let ([offer (%ring-link-offer (%ring-link-next ring))])
    (and offer
         (let* ([waiter (car offer)] [thread (%waiter-thread waiter)])
           (%withdraw! waiter)
           (cond
             [(or (%thread-dead? thread) (%thread-suspended? thread)) (%end-wait! ring)]
             [else (set-%waiter-chosen! waiter (cdr offer))
                   (%wake! thread)
                   ((%way-transfer (cdr offer)))
                   #t])))))

;; Has all who wait in a ring try again.
(define (%signal! ring)
  (let ([offer (%ring-link-offer (%ring-link-next ring))])
    (when offer
      (%withdraw! (car offer))
      (%wake! (%waiter-thread (car offer)))
      (%signal! ring))))

;; Time. Timers are ordered by a clock of the scheduler's own, which stands still while threads run, so their order does
;; not depend on the machine's speed. A timer is due at a time on that clock, paired with one on the real clock.

(define %timers (%new-ring))
(define %idlers (%new-ring))
(define %clock 0)
(define %busy-rounds 0)

(define (%due-in milliseconds)
  (cons (+ %clock (max milliseconds 0)) (+ (current-inexact-milliseconds) milliseconds)))

(define (%first-due)
  (let ([offer (%ring-link-offer (%ring-link-next %timers))])
    (and offer
         (let ([thread (%waiter-thread (car offer))])
           (cond
             [(or (%thread-dead? thread) (%thread-suspended? thread)) (%withdraw! (car offer)) (%first-due)]
             [else (%way-due (cdr offer))])))))

(define (%fire-timer! due)
  (set! %clock (max %clock (car due)))
  (%end-wait! %timers))

(define (%pass-idle-time)
  (set! %busy-rounds 0)
  (unless (%end-wait! %idlers)
    (let ([due (%first-due)])
      (unless (and due (< (cdr due) +inf.0))
        (flush-output)
        (display "deadlock: every thread is waiting, and none can be woken\n" (current-error-port))
        (%exit 1))
      (let wait ()
        (let ([left (- (cdr due) (current-inexact-milliseconds))])
          (when (> left 0) (%sleep (/ left 1000)) (wait))))
      (%fire-timer! due))))

;; Threads that never all wait must not hold the timers up for ever.
(define (%pass-busy-time)
  (set! %busy-rounds (+ %busy-rounds 1))
  (let ([due (and (> %busy-rounds 100) (%first-due))])
    (when (and due (<= (cdr due) (current-inexact-milliseconds)))
      (%fire-timer! due))))

(define (%never) #f)

(define (%timer seconds)
  (%way %never %timers (%due-in (* 1000 seconds)) void void '()))

(define (%pause seconds)
  (if (zero? seconds) (%take-turns) (%await (list (%timer seconds))))
  (void))
