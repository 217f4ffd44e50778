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
(define-syntax on-pad (syntax-rules ()))
(define-syntax check-with (syntax-rules ()))
(define-syntax display-mode (syntax-rules ()))
(define-syntax %2htdp/universe:state (syntax-rules ()))

(define-syntax-rule (big-bang first clause ...)
  (%big-bang (first) clause ...))

;; Turns the clauses into keyword arguments, one at a time.
(define-syntax %big-bang
  (syntax-rules (on-tick on-key on-release on-mouse to-draw on-draw stop-when close-on-stop name
                 on-pad check-with display-mode %2htdp/universe:state)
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
    [(_ (done ...) (on-pad pad) more ...) (%big-bang (done ... #:pad pad) more ...)]
    [(_ (done ...) (check-with world?) more ...) (%big-bang (done ... #:world? world?) more ...)]
    [(_ (done ...) (%2htdp/universe:state shown?) more ...) (%big-bang (done ... #:show-state? shown?) more ...)]
    [(_ (done ...) (display-mode mode) more ...) (%big-bang (done ... #:mode mode) more ...)]
    [(_ (done ...) (display-mode mode sized) more ...) (%big-bang (done ... #:mode mode #:sized sized) more ...)]
    [(_ (done ...) (name title) more ...) (%big-bang (done ... #:title title) more ...)]))

(struct %stopped (world))

(define-inline (stop-with world) (%stopped world))

(define-inline (%scene draw world)
  (let ([scene (draw world)])
    (%expect 'to-draw [scene image?])
    scene))

(define-inline (%run-world first #:draw draw #:width [width #f] #:height [height #f] #:title [title "World"]
                           #:tick [tick #f] #:rate [rate 1/28] #:limit [limit #f]
                           #:key [key #f] #:pad [pad #f] #:release [release #f] #:mouse [mouse #f]
                           #:stop? [stop? #f] #:draw-last [draw-last #f] #:close? [close? #f]
                           #:world? [world? #f] #:show-state? [show-state? #f] #:mode [mode 'normal] #:sized [sized #f])
  ;; `handler` gave the world, unless it is the first.
  (define (admit handler result)
    (when (or world? show-state?)
      (let ([world (if (%stopped? result) (%stopped-world result) result)])
        (when world? (%check-world world? handler world))
        (when show-state? (eprintf "~v\n" world))))
    result)
  (define (stop world)
    (%show (%scene (or draw-last draw) world))
    (when (natural? close?) (sleep close?))
    (%close-display (not close?))
    world)
  (define (arrive world stale?)
    (cond [(%stopped? world) (stop (%stopped-world world))]
          [(and stop? (stop? world)) (stop world)]
          [else (wait world stale?)]))
  (define-syntax-rule (handle handler argument ...)
    (arrive (admit handler (handler argument ...)) #t))
  (define (wait world stale?)
    (let ([event (%next-event stale?)])
      (cond [(eq? event 'draw) (%show (%scene draw world)) (wait world #f)]
            [(eq? event 'close) (%close-display #f) world]
            [(and tick (eq? event 'tick)) (handle tick world)]
            [(and pad (eq? event 'key) (pad-event? (%event-name))) (handle pad world (%event-name))]
            [(and key (eq? event 'key)) (handle key world (%event-name))]
            [(and release (eq? event 'release)) (handle release world (%event-name))]
            [(and mouse (eq? event 'mouse)) (handle mouse world (%event-x) (%event-y) (%event-name))]
            [else (wait world stale?)])))
  (%expect-factors 'on-tick rate)
  (%expect 'display-mode [mode "(or/c 'normal 'fullscreen)" (or (eq? mode 'normal) (eq? mode 'fullscreen))])
  (let* ([scene (%scene draw (admit #f first))]
         [size (%open-display title (or width (image-width scene)) (or height (image-height scene)) (eq? mode 'fullscreen))])
    (%try (begin
            (when tick (%set-clock! rate limit))
            (%show scene)
            (if sized (handle sized first (car size) (cdr size)) (arrive first #f)))
          (raised)
          (begin (%close-display #f) (raise raised)))))

(define-inline (%check-world world? handler world)
  (let ([answer (world? world)])
    (%require "a boolean from the test of check-with" (boolean? answer)
              "check-with: the test function ~a is expected to return a boolean, but it returned ~v"
              (object-name world?) answer)
    (%require "a world that passes check-with" answer "check-with: ~a ~v, which fails to pass check-with's ~a test"
              (if handler (format "~a returned" (or (object-name handler) "a handler")) "the initial expression evaluated to")
              world (or (object-name world?) "handler"))))

(define-inline (animate draw) (%run-world 0 #:draw draw #:tick add1))
(define-alias run-simulation animate)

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

(define-inline (pad-event? value)
  (and (member value '("up" "w" "down" "s" "left" "a" "right" "d" " " "shift" "rshift")) #t))

(define-inline (pad=? first second)
  (and (pad-event? first) (equal? first second)))

(define-syntax-rule (pad-handler [button handler] ...)
  (%pad-handler (world key) () [button handler] ...))

;; Evaluates each handler once, and gathers a clause for it.
(define-syntax %pad-handler
  (syntax-rules ()
    [(_ (world key) (clause ...)) (λ (world key) (cond clause ... [else world]))]
    [(_ (world key) (clause ...) [button handler] more ...)
     (let ([press handler])
       (%pad-handler (world key) (clause ... [(member key (%pad-keys button)) (press world)]) more ...))]))

(define-syntax %pad-keys
  (syntax-rules (%2htdp/universe:up %2htdp/universe:down %2htdp/universe:left %2htdp/universe:right
                 %2htdp/universe:space %2htdp/universe:shift)
    [(_ %2htdp/universe:up) '("up" "w")]
    [(_ %2htdp/universe:down) '("down" "s")]
    [(_ %2htdp/universe:left) '("left" "a")]
    [(_ %2htdp/universe:right) '("right" "d")]
    [(_ %2htdp/universe:space) '(" ")]
    [(_ %2htdp/universe:shift) '("shift" "rshift")]))

(define-syntax %2htdp/universe:up (syntax-rules ()))
(define-syntax %2htdp/universe:down (syntax-rules ()))
(define-syntax %2htdp/universe:left (syntax-rules ()))
(define-syntax %2htdp/universe:right (syntax-rules ()))
(define-syntax %2htdp/universe:space (syntax-rules ()))
(define-syntax %2htdp/universe:shift (syntax-rules ()))
