;; `big-bang` of `2htdp/universe`. The runtime owns the display and the clock, and says what happens
;; next. The loop is here, so that handlers are verified and inlined like any other calls.

(define-syntax on-tick (syntax-rules ()))
(define-syntax on-key (syntax-rules ()))
(define-syntax on-release (syntax-rules ()))
(define-syntax on-mouse (syntax-rules ()))
(define-syntax to-draw (syntax-rules ()))
(define-syntax on-draw (syntax-rules ()))
(define-syntax stop-when (syntax-rules ()))
(define-syntax close-on-stop (syntax-rules ()))
(define-syntax name (syntax-rules ()))

(define-syntax-rule (big-bang first clause ...)
  (%big-bang (first) clause ...))

;; Turns the clauses into keyword arguments, one at a time.
(define-syntax %big-bang
  (syntax-rules (on-tick on-key on-release on-mouse to-draw on-draw stop-when close-on-stop name)
    [(_ (done ...)) (%run-world done ...)]
    [(_ (done ...) (on-tick tick) more ...) (%big-bang (done ... #:tick tick) more ...)]
    [(_ (done ...) (on-tick tick rate) more ...) (%big-bang (done ... #:tick tick #:rate rate) more ...)]
    [(_ (done ...) (on-tick tick rate limit) more ...)
     (%big-bang (done ... #:tick tick #:rate rate #:limit limit) more ...)]
    [(_ (done ...) (on-key key) more ...) (%big-bang (done ... #:key key) more ...)]
    [(_ (done ...) (on-release release) more ...) (%big-bang (done ... #:release release) more ...)]
    [(_ (done ...) (on-mouse mouse) more ...) (%big-bang (done ... #:mouse mouse) more ...)]
    [(_ (done ...) (to-draw draw) more ...) (%big-bang (done ... #:draw draw) more ...)]
    [(_ (done ...) (to-draw draw width height) more ...)
     (%big-bang (done ... #:draw draw #:width width #:height height) more ...)]
    [(_ (done ...) (on-draw part ...) more ...) (%big-bang (done ...) (to-draw part ...) more ...)]
    [(_ (done ...) (stop-when stop?) more ...) (%big-bang (done ... #:stop? stop?) more ...)]
    [(_ (done ...) (stop-when stop? last) more ...) (%big-bang (done ... #:stop? stop? #:draw-last last) more ...)]
    [(_ (done ...) (close-on-stop close?) more ...) (%big-bang (done ... #:close? close?) more ...)]
    [(_ (done ...) (name title) more ...) (%big-bang (done ... #:title title) more ...)]))

(struct %stopped (world))

(define-inline (stop-with world) (%stopped world))

(define-inline (%scene draw world)
  (let ([scene (draw world)])
    (%expect 'to-draw [scene image?])
    scene))

(define-inline (%run-world first #:draw draw #:width [width #f] #:height [height #f] #:title [title "World"]
                           #:tick [tick #f] #:rate [rate 1/28] #:limit [limit #f]
                           #:key [key #f] #:release [release #f] #:mouse [mouse #f]
                           #:stop? [stop? #f] #:draw-last [draw-last #f] #:close? [close? #f])
  (define (stop world)
    (%show (%scene (or draw-last draw) world))
    (%close-display (not close?))
    world)
  (define (arrive world stale?)
    (cond [(%stopped? world) (stop (%stopped-world world))]
          [(and stop? (stop? world)) (stop world)]
          [else (wait world stale?)]))
  (define (wait world stale?)
    (let ([event (%next-event stale?)])
      (cond [(eq? event 'draw) (%show (%scene draw world)) (wait world #f)]
            [(eq? event 'close) (%close-display #f) world]
            [(and tick (eq? event 'tick)) (arrive (tick world) #t)]
            [(and key (eq? event 'key)) (arrive (key world (%event-name)) #t)]
            [(and release (eq? event 'release)) (arrive (release world (%event-name)) #t)]
            [(and mouse (eq? event 'mouse)) (arrive (mouse world (%event-x) (%event-y) (%event-name)) #t)]
            [else (wait world stale?)])))
  (%expect-factors 'on-tick rate)
  (let ([scene (%scene draw first)])
    (%open-display title (or width (image-width scene)) (or height (image-height scene)))
    (%try (begin
            (when tick (%set-clock! rate limit))
            (%show scene)
            (arrive first #f))
          (raised)
          (begin (%close-display #f) (raise raised)))))

(define-inline (animate draw) (%run-world 0 #:draw draw #:tick add1))

(define %key-names
  '("left" "right" "up" "down" "start" "cancel" "clear" "shift" "rshift" "control" "rcontrol" "menu" "pause"
    "capital" "prior" "next" "end" "home" "escape" "select" "print" "execute" "snapshot" "insert" "help"
    "numpad0" "numpad1" "numpad2" "numpad3" "numpad4" "numpad5" "numpad6" "numpad7" "numpad8" "numpad9"
    "numpad-enter" "multiply" "add" "separator" "subtract" "decimal" "divide" "numlock" "scroll"
    "f1" "f2" "f3" "f4" "f5" "f6" "f7" "f8" "f9" "f10" "f11" "f12" "f13" "f14" "f15" "f16" "f17" "f18" "f19"
    "f20" "f21" "f22" "f23" "f24" "wheel-up" "wheel-down" "wheel-left" "wheel-right"))

(define-inline (key-event? value)
  (and (string? value) (or (= (string-length value) 1) (and (member value %key-names) #t))))

(define-inline (mouse-event? value)
  (and (string? value) (member value '("move" "drag" "button-down" "button-up" "enter" "leave")) #t))

;; These two ask only for strings, so that a handler under a contract of `string?` can be proved.
(define-inline (key=? first second)
  (%expect 'key=? [first key-event? (string? first)] [second key-event? (string? second)])
  (string=? first second))

(define-inline (mouse=? first second)
  (%expect 'mouse=? [first mouse-event? (string? first)] [second mouse-event? (string? second)])
  (string=? first second))
