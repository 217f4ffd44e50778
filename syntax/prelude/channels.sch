;; Semaphores, channels and asynchronous channels. The code that moves a value is copied to each use, and the scheduler
;; sees only thunks, so the verifier knows what each channel carries.

(struct %semaphore ([count #:mutable] waiters))

(define-inline (semaphore? value) (%semaphore? value))

(define-inline (make-semaphore [count 0])
  (%expect-natural 'make-semaphore count)
  (%semaphore count (%new-ring)))

(define (%release! semaphore)
  (unless (%end-wait! (%semaphore-waiters semaphore))
    (set-%semaphore-count! semaphore (+ (%semaphore-count semaphore) 1))))

(define (%acquired? semaphore)
  (and (> (%semaphore-count semaphore) 0)
       (begin (set-%semaphore-count! semaphore (- (%semaphore-count semaphore) 1)) #t)))

(define (%way-to-acquire semaphore finish)
  (%way (λ () (%acquired? semaphore)) (%semaphore-waiters semaphore) #f void finish '()))

(define-inline (semaphore-post semaphore)
  (%expect 'semaphore-post [semaphore semaphore?])
  (%release! semaphore))

(define-inline (semaphore-wait semaphore)
  (%expect 'semaphore-wait [semaphore semaphore?])
  (unless (%acquired? semaphore) (%await (list (%way-to-acquire semaphore void))))
  (void))

(define-inline (semaphore-try-wait? semaphore)
  (%expect 'semaphore-try-wait? [semaphore semaphore?])
  (or (%acquired? semaphore) (%failed-poll)))

(define-inline (semaphore-peek-evt semaphore)
  (%expect 'semaphore-peek-evt [semaphore semaphore?])
  (%self-event (λ (finish) (%way-to-peek semaphore finish))))

(define (%way-to-peek semaphore finish)
  (%way (λ () (> (%semaphore-count semaphore) 0))
        (%semaphore-waiters semaphore) #f (λ () (%release! semaphore)) finish '()))

(define-inline (call-with-semaphore semaphore procedure [fail #f] . arguments)
  (%expect 'call-with-semaphore
           [semaphore semaphore?]
           [procedure procedure?]
           [fail "(or/c (-> any) #f)" (or (not fail) (procedure? fail))])
  (if (if fail (semaphore-try-wait? semaphore) (semaphore-wait semaphore))
      (dynamic-wind void (λ () (apply procedure arguments)) (λ () (%release! semaphore)))
      (and fail (fail))))

;; Channels. When two threads meet, the one's thunk puts the value in the slot, and the other's takes it out.

(struct %channel ([slot #:mutable] getters putters))

(define-inline (channel? value) (%channel? value))
(define-inline (make-channel) (%channel '() (%new-ring) (%new-ring)))

(define-inline (%only-item items) (car (%known (pair? items) items)))

(define-inline (%way-to-get channel)
  (let* ([got '()] [take! (λ () (set! got (%channel-slot channel)) (set-%channel-slot! channel '()))])
    (%way (λ () (and (%end-wait! (%channel-putters channel)) (take!)))
          (%channel-getters channel) #f take! (λ () (%only-item got)) '())))

(define-inline (%way-to-put channel value finish)
  (let ([give! (λ () (set-%channel-slot! channel (list value)))])
    (%way (λ () (give!) (%end-wait! (%channel-getters channel))) (%channel-putters channel) #f give! finish '())))

(define-syntax-rule (%wait-for way-to-wait)
  (let ([way way-to-wait])
    (%await (list way))
    ((%way-finish way))))

(define-syntax-rule (%poll-for way-to-wait)
  (let ([way way-to-wait])
    (if ((%way-try way)) ((%way-finish way)) (%failed-poll))))

(define-inline (channel-get channel)
  (%expect 'channel-get [channel channel?])
  (%wait-for (%way-to-get channel)))

(define-inline (channel-try-get channel)
  (%expect 'channel-try-get [channel channel?])
  (%poll-for (%way-to-get channel)))

(define-inline (channel-put channel value)
  (%expect 'channel-put [channel channel?])
  (%wait-for (%way-to-put channel value void)))

(define-inline (channel-put-evt channel value)
  (%expect 'channel-put-evt [channel channel?])
  (%self-event (λ (finish) (%way-to-put channel value finish))))

;; `racket/async-channel`. `room` is false if there is no limit.

(struct %async-channel (items later-items room waiters) #:mutable)

(define-inline (async-channel? value) (%async-channel? value))

(define-inline (make-async-channel [limit #f])
  (%expect 'make-async-channel
           [limit "(or/c exact-positive-integer? #f)" (or (not limit) (exact-positive-integer? limit))])
  (%async-channel '() '() limit (%new-ring)))

;; Adds to the room in a channel if that leaves none missing, and says whether it did.
(define (%made-room? channel change)
  (let ([room (%async-channel-room channel)])
    (and (or (not room) (>= (+ room change) 0))
         (begin (set-%async-channel-room! channel (and room (+ room change)))
                (%signal! (%async-channel-waiters channel))
                #t))))

(define-inline (%way-to-take channel)
  (let ([got '()])
    (%condition (λ ()
                  (when (null? (%async-channel-items channel))
                    (set-%async-channel-items! channel (%library-code (reverse (%async-channel-later-items channel))))
                    (set-%async-channel-later-items! channel '()))
                  (let ([items (%async-channel-items channel)])
                    (and (pair? items)
                         (begin (set! got items)
                                (set-%async-channel-items! channel (cdr items))
                                (%made-room? channel 1)))))
                (%async-channel-waiters channel)
                (λ () (%only-item got)))))

(define-inline (%way-to-add channel value finish)
  (%condition (λ ()
                (and (%made-room? channel -1)
                     (set-%async-channel-later-items! channel (cons value (%async-channel-later-items channel)))))
              (%async-channel-waiters channel)
              finish))

(define-inline (async-channel-get channel)
  (%expect 'async-channel-get [channel async-channel?])
  (%wait-for (%way-to-take channel)))

(define-inline (async-channel-try-get channel)
  (%expect 'async-channel-try-get [channel async-channel?])
  (%poll-for (%way-to-take channel)))

(define-inline (async-channel-put channel value)
  (%expect 'async-channel-put [channel async-channel?])
  (%wait-for (%way-to-add channel value void)))

(define-inline (async-channel-put-evt channel value)
  (%expect 'async-channel-put-evt [channel async-channel?])
  (%self-event (λ (finish) (%way-to-add channel value finish))))
