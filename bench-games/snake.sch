;; Snake. Steer to the apples, which are worth less the longer they lie, and avoid the walls and your tail.

(module data racket
  (require "arcade/dice.rkt")

  (struct posn (x y))
  ;; `turns` are the directions that were asked for and not yet taken. The head is the first segment.
  (struct snake (direction turns segments))
  (struct apple (posn worth))
  (struct world (phase snake apple score best seed))

  (define direction/c (or/c 'up 'down 'left 'right))
  (define phase/c (or/c 'ready 'playing 'paused 'over 'quit))
  (define posn/c (struct/c posn exact-integer? exact-integer?))
  (define segments/c (non-empty-listof posn/c))
  (define snake/c (struct/c snake direction/c (listof direction/c) segments/c))
  (define apple/c (struct/c apple posn/c exact-positive-integer?))
  (define world/c (struct/c world phase/c snake/c apple/c natural? natural? seed/c))

  (define (posn=? a b)
    (and (= (posn-x a) (posn-x b)) (= (posn-y a) (posn-y b))))

  (provide
   direction/c phase/c posn/c segments/c snake/c apple/c world/c
   (contract-out
    [struct posn ([x exact-integer?] [y exact-integer?])]
    [struct snake ([direction direction/c] [turns (listof direction/c)] [segments segments/c])]
    [struct apple ([posn posn/c] [worth exact-positive-integer?])]
    [struct world ([phase phase/c] [snake snake/c] [apple apple/c] [score natural?] [best natural?] [seed seed/c])]
    [posn=? (-> posn/c posn/c boolean?)])))

(module board racket
  (require (submod ".." data))

  (define COLUMNS 30)
  (define ROWS 20)

  (define (on-board? place)
    (and (< -1 (posn-x place) COLUMNS) (< -1 (posn-y place) ROWS)))

  (define (neighbour place direction)
    (let ([x (posn-x place)] [y (posn-y place)])
      (case direction
        [(up) (posn x (sub1 y))]
        [(down) (posn x (add1 y))]
        [(left) (posn (sub1 x) y)]
        [else (posn (add1 x) y)])))

  (define (opposite direction)
    (case direction [(up) 'down] [(down) 'up] [(left) 'right] [else 'left]))

  (provide
   (contract-out
    [COLUMNS exact-positive-integer?]
    [ROWS exact-positive-integer?]
    [on-board? (-> posn/c boolean?)]
    [neighbour (-> posn/c direction/c posn/c)]
    [opposite (-> direction/c direction/c)])))

(module segments racket
  (require (submod ".." data))

  (define (cut-tail segments)
    (if (null? (cdr segments))
        '()
        (cons (car segments) (cut-tail (cdr segments)))))

  (define (covers? segments place)
    (and (pair? segments)
         (or (posn=? (car segments) place) (covers? (cdr segments) place))))

  (provide
   (contract-out
    [cut-tail (-> segments/c (listof posn/c))]
    [covers? (-> (listof posn/c) posn/c boolean?)])))

(module motion racket
  (require (submod ".." data) (submod ".." board) (submod ".." segments))

  (define (snake-head s)
    (car (snake-segments s)))

  ;; Two turns are remembered, so that two quick keys make a U-turn. The snake cannot reverse.
  (define (steer s direction)
    (let* ([turns (snake-turns s)]
           [latest (if (null? turns) (snake-direction s) (car turns))])
      (if (or (> (length turns) 1) (eq? direction latest) (eq? direction (opposite latest)))
          s
          (snake (snake-direction s) (append turns (list direction)) (snake-segments s)))))

  (define (take-turn s)
    (let ([turns (snake-turns s)])
      (if (null? turns) s (snake (car turns) (cdr turns) (snake-segments s)))))

  (define (ahead s)
    (neighbour (snake-head s) (snake-direction s)))

  (define (slither s)
    (snake (snake-direction s) (snake-turns s) (cons (ahead s) (cut-tail (snake-segments s)))))

  (define (grow s)
    (snake (snake-direction s) (snake-turns s) (cons (ahead s) (snake-segments s))))

  (define (crashed? s)
    (or (not (on-board? (snake-head s)))
        (covers? (cdr (snake-segments s)) (snake-head s))))

  (provide
   (contract-out
    [snake-head (-> snake/c posn/c)]
    [steer (-> snake/c direction/c snake/c)]
    [take-turn (-> snake/c snake/c)]
    [ahead (-> snake/c posn/c)]
    [slither (-> snake/c snake/c)]
    [grow (-> snake/c snake/c)]
    [crashed? (-> snake/c boolean?)])))

(module apples racket
  (require "arcade/dice.rkt" (submod ".." data) (submod ".." board) (submod ".." segments))

  (define FRESH 50)
  (define STALE 10)

  ;; The apple falls on the first free cell from a random one. On a full board any cell will do.
  (define (drop-apple s seed)
    (let search ([cell (roll seed (* COLUMNS ROWS))] [untried (* COLUMNS ROWS)])
      (let ([place (posn (modulo cell COLUMNS) (modulo (quotient cell COLUMNS) ROWS))])
        (if (and (> untried 0) (covers? (snake-segments s) place))
            (search (add1 cell) (sub1 untried))
            (apple place FRESH)))))

  (define (age a)
    (if (> (apple-worth a) STALE) (apple (apple-posn a) (sub1 (apple-worth a))) a))

  (provide
   (contract-out
    [drop-apple (-> snake/c seed/c apple/c)]
    [age (-> apple/c apple/c)])))

(module rules racket
  (require "arcade/dice.rkt" (submod ".." data) (submod ".." motion) (submod ".." apples))

  (define (new-game best seed)
    (let ([hatchling (snake 'right '() (list (posn 4 10)))])
      (world 'ready hatchling (drop-apple hatchling seed) 0 best seed)))

  (define (in-phase w phase)
    (world phase (world-snake w) (world-apple w) (world-score w) (world-best w) (world-seed w)))

  (define (turn w direction)
    (world 'playing (steer (world-snake w) direction) (world-apple w) (world-score w) (world-best w) (world-seed w)))

  (define (eat w s seed)
    (let ([longer (grow s)]
          [score (+ (world-score w) (apple-worth (world-apple w)))])
      (world 'playing longer (drop-apple longer seed) score (max score (world-best w)) seed)))

  (define (advance w seed)
    (let ([s (take-turn (world-snake w))])
      (if (posn=? (ahead s) (apple-posn (world-apple w)))
          (eat w s seed)
          (let ([moved (slither s)])
            (if (crashed? moved)
                (in-phase w 'over)
                (world 'playing moved (age (world-apple w)) (world-score w) (world-best w) seed))))))

  ;; The seed moves on while the game waits, so no two games are alike.
  (define (tick w)
    (let ([seed (next-seed (world-seed w))])
      (if (eq? (world-phase w) 'playing)
          (advance w seed)
          (world (world-phase w) (world-snake w) (world-apple w) (world-score w) (world-best w) seed))))

  (provide
   (contract-out
    [new-game (-> natural? seed/c world/c)]
    [in-phase (-> world/c phase/c world/c)]
    [turn (-> world/c direction/c world/c)]
    [tick (-> world/c world/c)])))

(module controls racket
  (require (submod ".." data) (submod ".." rules))

  (define (key->direction key)
    (case key
      [("up" "w") 'up]
      [("down" "s") 'down]
      [("left" "a") 'left]
      [("right" "d") 'right]
      [else #f]))

  (define (press w key)
    (let ([phase (world-phase w)])
      (cond [(member key '("q" "escape")) (in-phase w 'quit)]
            [(string=? key "r") (new-game (world-best w) (world-seed w))]
            [(eq? phase 'over) w]
            [(key->direction key) => (λ (direction) (turn w direction))]
            [(member key '("p" " ")) (in-phase w (if (eq? phase 'playing) 'paused 'playing))]
            [else w])))

  (define (quit? w)
    (eq? (world-phase w) 'quit))

  (provide
   (contract-out
    [press (-> world/c string? world/c)]
    [quit? (-> world/c boolean?)])))

(module view racket
  (require 2htdp/image "arcade/screen.rkt" (submod ".." data) (submod ".." board) (submod ".." motion))

  (define CELL 20)
  (define HEAD (square CELL "solid" "greenyellow"))
  (define BODY (square (- CELL 2) "solid" "limegreen"))
  (define APPLE (circle (/ CELL 2) "solid" "tomato"))
  (define BACKDROP
    (place-label "arrows: steer   p: pause   r: restart   q: quit" 320 470
                 (overlay (rectangle (* CELL COLUMNS) (* CELL ROWS) "solid" FLOOR)
                          (rectangle 640 480 "solid" NIGHT))))

  (define (place-cell image place scene)
    (place-image image (+ 30 (* CELL (posn-x place))) (+ 50 (* CELL (posn-y place))) scene))

  (define (place-snake s scene)
    (place-cell HEAD (snake-head s)
                (foldl (λ (segment scene) (place-cell BODY segment scene)) scene (cdr (snake-segments s)))))

  (define (place-status w scene)
    (place-label (format "score ~a   best ~a   apple ~a" (world-score w) (world-best w) (apple-worth (world-apple w)))
                 320 20 scene))

  (define (draw w)
    (let ([scene (place-snake (world-snake w)
                              (place-cell APPLE (apple-posn (world-apple w)) (place-status w BACKDROP)))])
      (case (world-phase w)
        [(ready) (place-banner "SNAKE" "press an arrow" 320 160 scene)]
        [(paused) (place-banner "PAUSED" "p: go on" 320 160 scene)]
        [(over) (place-banner "GAME OVER" "r: play again" 320 160 scene)]
        [else scene])))

  (define (summary w)
    (let ([head (snake-head (world-snake w))])
      (format "snake: ~a, score ~a, best ~a, length ~a, head at ~a,~a"
              (world-phase w) (world-score w) (world-best w)
              (length (snake-segments (world-snake w))) (posn-x head) (posn-y head))))

  (provide
   (contract-out
    [draw (-> world/c image?)]
    [summary (-> world/c string?)])))

(require "arcade/dice.rkt" "arcade/run.rkt" 'rules 'controls 'view)

(run-game #:name "snake" #:start (new-game 0 first-seed) #:seconds-per-tick 1/9
          #:on-tick tick #:on-key press #:on-mouse (λ (w x y action) w) #:stop-when quit?
          #:to-draw draw #:summary summary)
