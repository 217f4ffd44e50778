;; Zombie. They walk straight at you. Lead them into each other: those that collide fall, and their graves
;; catch the ones behind. Each wave is larger and quicker than the last.
;;
;; Everything here is an object: a closure that takes a message and gives a method. Its contract says which
;; messages it knows, and depends on the message for the contract of the method.

(module interfaces racket
  (require 2htdp/image)

  (define speed/c (>/c 0))

  (define posn/c
    (->i ([message (one-of/c 'x 'y 'distance 'toward 'place)])
         [method (message)
                 (case message
                   [(x y) (-> real?)]
                   [(distance) (-> posn/c real?)]
                   [(toward) (-> posn/c speed/c posn/c)]
                   [else (-> image? image? image?)])]))

  (define player/c
    (->i ([message (one-of/c 'posn 'aim 'head 'step 'draw)])
         [method (message)
                 (case message
                   [(posn) (-> posn/c)]
                   [(aim head) (-> real? real? player/c)]
                   [(step) (-> player/c)]
                   [else (-> image? image?)])]))

  (define zombie/c
    (->i ([message (one-of/c 'posn 'touches? 'chase 'draw)])
         [method (message)
                 (case message
                   [(posn) (-> posn/c)]
                   [(touches?) (-> posn/c boolean?)]
                   [(chase) (-> posn/c zombie/c)]
                   [else (-> image? image? image?)])]))

  (define crowd/c
    (->i ([message (one-of/c 'size 'touches? 'chase 'cull 'draw)])
         [method (message)
                 (case message
                   [(size) (-> natural?)]
                   [(touches?) (-> posn/c boolean?)]
                   [(chase) (-> posn/c crowd/c)]
                   [(cull) (-> crowd/c crowd/c horde/c)]
                   [else (-> image? image? image?)])]))

  (define horde/c
    (->i ([message (one-of/c 'walking 'fallen 'bites? 'chase 'draw)])
         [method (message)
                 (case message
                   [(walking fallen) (-> natural?)]
                   [(bites?) (-> posn/c boolean?)]
                   [(chase) (-> posn/c horde/c)]
                   [else (-> image? image?)])]))

  (define wave/c
    (->i ([message (one-of/c 'number 'caught 'won? 'lost? 'aim 'head 'step 'draw 'describe)])
         [method (message)
                 (case message
                   [(number) (-> exact-positive-integer?)]
                   [(caught) (-> natural?)]
                   [(won? lost?) (-> boolean?)]
                   [(aim head) (-> real? real? wave/c)]
                   [(step) (-> wave/c)]
                   [(draw) (-> image? image?)]
                   [else (-> string?)])]))

  (define world/c
    (->i ([message (one-of/c 'tick 'press 'point 'quit? 'draw 'summary)])
         [method (message)
                 (case message
                   [(tick) (-> world/c)]
                   [(press) (-> string? world/c)]
                   [(point) (-> real? real? string? world/c)]
                   [(quit?) (-> boolean?)]
                   [(draw) (-> image?)]
                   [else (-> string?)])]))

  (provide speed/c posn/c player/c zombie/c crowd/c horde/c wave/c world/c))

(module geometry racket
  (require 2htdp/image (submod ".." interfaces))

  (define (length-of across down)
    (sqrt (+ (* across across) (* down down))))

  (define (make-posn x y)
    (λ (message)
      (case message
        [(x) (λ () x)]
        [(y) (λ () y)]
        [(distance) (λ (other) (length-of (- ((other 'x)) x) (- ((other 'y)) y)))]
        [(toward) (λ (goal speed)
                    (let* ([across (- ((goal 'x)) x)]
                           [down (- ((goal 'y)) y)]
                           [distance (length-of across down)]
                           [share (if (> distance speed) (/ speed distance) 1.0)])
                      (make-posn (+ x (* share across)) (+ y (* share down)))))]
        [else (λ (image scene) (place-image image x y scene))])))

  ;; The nearest place at which a figure is wholly in the yard.
  (define (yard-posn x y)
    (make-posn (exact->inexact (max 30 (min x 610))) (exact->inexact (max 50 (min y 430)))))

  (provide
   (contract-out
    [yard-posn (-> real? real? posn/c)])))

(module player racket
  (require 2htdp/image (submod ".." interfaces) (submod ".." geometry))

  (define SPEED 5.0)
  (define FIGURE (overlay (circle 5 "solid" "white") (circle 10 "solid" "deepskyblue")))

  ;; `aim` sends the player to a place in the yard, and `head` to one that is measured from the player.
  (define (make-player place goal)
    (λ (message)
      (case message
        [(posn) (λ () place)]
        [(aim) (λ (x y) (make-player place (yard-posn x y)))]
        [(head) (λ (across down) (make-player place (yard-posn (+ ((place 'x)) across) (+ ((place 'y)) down))))]
        [(step) (λ () (make-player ((place 'toward) goal SPEED) goal))]
        [else (λ (scene) ((place 'place) FIGURE scene))])))

  (provide
   (contract-out
    [make-player (-> posn/c posn/c player/c)])))

(module zombies racket
  (require (submod ".." interfaces))

  (define REACH 18.0)

  (define (make-zombie place speed)
    (λ (message)
      (case message
        [(posn) (λ () place)]
        [(touches?) (λ (other) (< ((place 'distance) other) REACH))]
        [(chase) (λ (prey) (make-zombie ((place 'toward) prey speed) speed))]
        [else (λ (figure scene) ((place 'place) figure scene))])))

  (provide
   (contract-out
    [make-zombie (-> posn/c speed/c zombie/c)])))

(module hordes racket
  (require 2htdp/image (submod ".." interfaces))

  (define EYE (circle 2 "solid" "darkred"))
  (define WALKER (overlay/offset (overlay/xy EYE 8 0 EYE) 0 2 (circle 10 "solid" "chartreuse")))
  (define GRAVE (overlay/offset (rectangle 18 6 "solid" "silver") 0 3 (rectangle 6 22 "solid" "silver")))

  ;; `cull` adds each member of a crowd to the walking or to the fallen, and gives the horde of the two.
  (define (nobody message)
    (case message
      [(size) (λ () 0)]
      [(touches?) (λ (place) #f)]
      [(chase) (λ (prey) nobody)]
      [(cull) make-horde]
      [else (λ (figure scene) scene)]))

  (define (join zombie others)
    (λ (message)
      (case message
        [(size) (λ () (add1 ((others 'size))))]
        [(touches?) (λ (place) (or ((zombie 'touches?) place) ((others 'touches?) place)))]
        [(chase) (λ (prey) (join ((zombie 'chase) prey) ((others 'chase) prey)))]
        [(cull) (λ (walking fallen)
                  (let ([place ((zombie 'posn))])
                    (if (or ((others 'touches?) place) ((fallen 'touches?) place))
                        ((others 'cull) walking (join zombie fallen))
                        ((others 'cull) (join zombie walking) fallen))))]
        [else (λ (figure scene) ((zombie 'draw) figure ((others 'draw) figure scene)))])))

  (define (make-horde walking fallen)
    (λ (message)
      (case message
        [(walking) (walking 'size)]
        [(fallen) (fallen 'size)]
        [(bites?) (walking 'touches?)]
        [(chase) (λ (prey) ((((walking 'chase) prey) 'cull) nobody fallen))]
        [else (λ (scene) ((walking 'draw) WALKER ((fallen 'draw) GRAVE scene)))])))

  (define (gather zombies)
    (make-horde (foldl join nobody zombies) nobody))

  (provide
   (contract-out
    [gather (-> (listof zombie/c) horde/c)])))

(module waves racket
  (require "arcade/dice.rkt" (submod ".." interfaces) (submod ".." geometry) (submod ".." player)
           (submod ".." zombies) (submod ".." hordes))

  (define (make-wave number player horde)
    (λ (message)
      (case message
        [(number) (λ () number)]
        [(caught) (horde 'fallen)]
        [(won?) (λ () (zero? ((horde 'walking))))]
        [(lost?) (λ () ((horde 'bites?) ((player 'posn))))]
        [(aim) (λ (x y) (make-wave number ((player 'aim) x y) horde))]
        [(head) (λ (across down) (make-wave number ((player 'head) across down) horde))]
        [(step) (λ () (make-wave number ((player 'step)) ((horde 'chase) ((player 'posn)))))]
        [(draw) (λ (scene) ((player 'draw) ((horde 'draw) scene)))]
        [else (λ ()
                (let ([place ((player 'posn))])
                  (format "wave ~a, walking ~a, player at ~a,~a"
                          number ((horde 'walking)) (round ((place 'x))) (round ((place 'y))))))])))

  ;; The place at some distance round the fence, clockwise from its top left corner.
  (define (on-fence distance)
    (cond [(< distance 580) (yard-posn (+ 30 distance) 50)]
          [(< distance 960) (yard-posn 610 (- distance 530))]
          [(< distance 1540) (yard-posn (- 1570 distance) 430)]
          [else (yard-posn 30 (- 1970 distance))]))

  ;; Each zombie climbs over its own stretch of the fence, and has its own pace.
  (define (climbers count stretch pace seed)
    (if (zero? count)
        '()
        (cons (make-zombie (on-fence (+ (* (sub1 count) stretch) (quotient (roll seed stretch) 2)))
                           (/ (+ pace (roll (next-seed seed) 8)) 10.0))
              (climbers (sub1 count) stretch pace (next-seed (next-seed seed))))))

  (define (new-wave number seed)
    (let ([count (min 40 (+ 4 (* 2 number)))]
          [middle (yard-posn 320 240)])
      (make-wave number (make-player middle middle)
                 (gather (climbers count (max 1 (quotient 1920 count)) (min 36 (+ 12 number)) seed)))))

  (provide
   (contract-out
    [new-wave (-> exact-positive-integer? seed/c wave/c)])))

(module game racket
  (require 2htdp/image "arcade/dice.rkt" "arcade/screen.rkt" (submod ".." interfaces) (submod ".." waves))

  (define BACKDROP
    (place-label "mouse, arrows: run  space: stop  p: pause  r: restart  q: quit" 320 470
                 (overlay (rectangle 600 400 "solid" FLOOR) (rectangle 640 480 "solid" NIGHT))))

  (define (draw phase wave score best)
    (let* ([status (format "wave ~a   caught ~a   best ~a" ((wave 'number)) score best)]
           [scene ((wave 'draw) (place-label status 320 20 BACKDROP))])
      (case phase
        [(ready) (place-banner "MAKE THEM COLLIDE" "click or press a key" 320 160 scene)]
        [(paused) (place-banner "PAUSED" "p: go on" 320 160 scene)]
        [(over) (place-banner "BITTEN" "r: play again" 320 160 scene)]
        [else scene])))

  ;; An arrow sends the player all the way to the fence, and the space bar stops the run.
  (define (run wave key)
    (case key
      [("left" "a") ((wave 'head) -1000 0)]
      [("right" "d") ((wave 'head) 1000 0)]
      [("up" "w") ((wave 'head) 0 -1000)]
      [("down" "s") ((wave 'head) 0 1000)]
      [(" ") ((wave 'head) 0 0)]
      [else wave]))

  ;; `banked` counts the zombies that were caught in earlier waves.
  (define (make-world phase wave banked best seed)
    (define (score) (+ banked ((wave 'caught))))
    (define (become phase wave) (make-world phase wave banked best seed))
    (define (tick)
      (cond [(not (eq? phase 'playing)) (make-world phase wave banked best (next-seed seed))]
            [((wave 'lost?)) (become 'over wave)]
            [((wave 'won?)) (make-world 'ready (new-wave (add1 ((wave 'number))) seed) (score) best seed)]
            [else (make-world phase ((wave 'step)) banked best (next-seed seed))]))
    (define (press key)
      (cond [(member key '("q" "escape")) (become 'quit wave)]
            [(string=? key "r") (new-game (max best (score)) seed)]
            [(eq? phase 'over) (become phase wave)]
            [(and (string=? key "p") (eq? phase 'playing)) (become 'paused wave)]
            [else (become 'playing (run wave key))]))
    (define (point x y action)
      (cond [(or (eq? phase 'over) (string=? action "leave")) (become phase wave)]
            [else (become (if (string=? action "button-down") 'playing phase) ((wave 'aim) x y))]))
    (λ (message)
      (case message
        [(tick) tick]
        [(press) press]
        [(point) point]
        [(quit?) (λ () (eq? phase 'quit))]
        [(draw) (λ () (draw phase wave (score) (max best (score))))]
        [else (λ () (format "zombie: ~a, caught ~a, best ~a, ~a" phase (score) (max best (score)) ((wave 'describe))))])))

  (define (new-game best seed)
    (make-world 'ready (new-wave 1 seed) 0 best seed))

  (provide
   (contract-out
    [new-game (-> natural? seed/c world/c)])))

(require "arcade/dice.rkt" "arcade/run.rkt" 'game)

(run-game #:name "zombie" #:start (new-game 0 first-seed) #:seconds-per-tick 1/25
          #:on-tick (λ (world) ((world 'tick)))
          #:on-key (λ (world key) ((world 'press) key))
          #:on-mouse (λ (world x y action) ((world 'point) x y action))
          #:stop-when (λ (world) ((world 'quit?)))
          #:to-draw (λ (world) ((world 'draw)))
          #:summary (λ (world) ((world 'summary))))
