;; Tetris. Fill rows to clear them; every ten rows the pieces fall faster.

(module data racket
  (require "arcade/dice.rkt")

  ;; A block has the kind of the piece that it came with, which gives its colour. Rows count downwards.
  (struct block (x y kind))
  ;; A piece turns about the middle of a square whose top left cell is at `x` and `y`.
  (struct piece (x y side blocks))
  ;; Pieces are dealt from a bag of one of each kind, which is filled again when it is empty.
  (struct dealer (next bag seed))
  (struct tally (score rows best))
  ;; `wait` counts the ticks until the piece falls by a row.
  (struct world (phase piece pile dealer tally wait))

  (define kind/c (or/c 'I 'O 'T 'S 'Z 'J 'L))
  (define phase/c (or/c 'ready 'playing 'paused 'over 'quit))
  (define block/c (struct/c block exact-integer? exact-integer? kind/c))
  (define blocks/c (listof block/c))
  (define piece/c (struct/c piece exact-integer? exact-integer? (integer-in 2 4) (non-empty-listof block/c)))
  (define dealer/c (struct/c dealer kind/c (listof kind/c) seed/c))
  (define tally/c (struct/c tally natural? natural? natural?))
  (define world/c (struct/c world phase/c piece/c blocks/c dealer/c tally/c natural?))

  (define COLUMNS 10)
  (define ROWS 20)

  (provide
   kind/c phase/c block/c blocks/c piece/c dealer/c tally/c world/c
   (contract-out
    [COLUMNS exact-positive-integer?]
    [ROWS exact-positive-integer?]
    [struct block ([x exact-integer?] [y exact-integer?] [kind kind/c])]
    [struct piece ([x exact-integer?] [y exact-integer?] [side (integer-in 2 4)] [blocks (non-empty-listof block/c)])]
    [struct dealer ([next kind/c] [bag (listof kind/c)] [seed seed/c])]
    [struct tally ([score natural?] [rows natural?] [best natural?])]
    [struct world ([phase phase/c] [piece piece/c] [pile blocks/c] [dealer dealer/c] [tally tally/c] [wait natural?])])))

(module blocks racket
  (require (submod ".." data))

  (define (block-move b across down)
    (block (+ (block-x b) across) (+ (block-y b) down) (block-kind b)))

  (define (same-cell? a b)
    (and (= (block-x a) (block-x b)) (= (block-y a) (block-y b))))

  ;; The well is open at the top.
  (define (in-well? b)
    (and (< -1 (block-x b) COLUMNS) (< (block-y b) ROWS)))

  (provide
   (contract-out
    [block-move (-> block/c exact-integer? exact-integer? block/c)]
    [same-cell? (-> block/c block/c boolean?)]
    [in-well? (-> block/c boolean?)])))

(module piles racket
  (require (submod ".." data) (submod ".." blocks))

  (define (occupied? pile b)
    (ormap (λ (other) (same-cell? other b)) pile))

  (define (full-row? pile row)
    (= (count (λ (b) (= (block-y b) row)) pile) COLUMNS))

  (define (full-rows pile)
    (filter (λ (row) (full-row? pile row)) (range ROWS)))

  (define (remove-row row pile)
    (map (λ (b) (if (< (block-y b) row) (block-move b 0 1) b))
         (filter (λ (b) (not (= (block-y b) row))) pile)))

  ;; `rows` go from the top down, so that removing one does not move the rest.
  (define (remove-rows pile rows)
    (foldl remove-row pile rows))

  (define (overflows? pile)
    (ormap (λ (b) (negative? (block-y b))) pile))

  (provide
   (contract-out
    [occupied? (-> blocks/c block/c boolean?)]
    [full-rows (-> blocks/c (listof exact-integer?))]
    [remove-rows (-> blocks/c (listof exact-integer?) blocks/c)]
    [overflows? (-> blocks/c boolean?)])))

(module pieces racket
  (require (submod ".." data) (submod ".." blocks) (submod ".." piles))

  (define (shape kind)
    (define (four side x1 y1 x2 y2 x3 y3 x4 y4)
      (piece 0 0 side (list (block x1 y1 kind) (block x2 y2 kind) (block x3 y3 kind) (block x4 y4 kind))))
    (case kind
      [(I) (four 4  0 1  1 1  2 1  3 1)]
      [(O) (four 2  0 0  1 0  0 1  1 1)]
      [(T) (four 3  1 0  0 1  1 1  2 1)]
      [(S) (four 3  1 0  2 0  0 1  1 1)]
      [(Z) (four 3  0 0  1 0  1 1  2 1)]
      [(J) (four 3  0 0  0 1  1 1  2 1)]
      [else (four 3  2 0  0 1  1 1  2 1)]))

  (define (piece-move p across down)
    (piece (+ (piece-x p) across) (+ (piece-y p) down) (piece-side p)
           (map (λ (b) (block-move b across down)) (piece-blocks p))))

  (define (enter kind)
    (let ([p (shape kind)])
      (piece-move p (quotient (- COLUMNS (piece-side p)) 2) 0)))

  (define (turn-right p)
    (let ([left (piece-x p)] [top (piece-y p)] [side (piece-side p)])
      (define (turn b)
        (block (- (+ left side -1) (- (block-y b) top)) (+ top (- (block-x b) left)) (block-kind b)))
      (piece left top side (map turn (piece-blocks p)))))

  (define (turn-left p)
    (turn-right (turn-right (turn-right p))))

  (define (fits? p pile)
    (andmap (λ (b) (and (in-well? b) (not (occupied? pile b)))) (piece-blocks p)))

  ;; A piece that was turned against something is pushed aside if that makes it fit.
  (define (nudge-to-fit p pile)
    (ormap (λ (across) (let ([nudged (piece-move p across 0)]) (and (fits? nudged pile) nudged)))
           (if (= (piece-side p) 4) '(0 -1 1 -2 2) '(0 -1 1))))

  (define (landing p pile)
    (let ([lower (piece-move p 0 1)])
      (if (fits? lower pile) (landing lower pile) p)))

  (provide
   (contract-out
    [shape (-> kind/c piece/c)]
    [enter (-> kind/c piece/c)]
    [piece-move (-> piece/c exact-integer? exact-integer? piece/c)]
    [turn-right (-> piece/c piece/c)]
    [turn-left (-> piece/c piece/c)]
    [fits? (-> piece/c blocks/c boolean?)]
    [nudge-to-fit (-> piece/c blocks/c (or/c #f piece/c))]
    [landing (-> piece/c blocks/c piece/c)])))

(module dealing racket
  (require "arcade/dice.rkt" (submod ".." data))

  (define KINDS '(I O T S Z J L))

  (define (pick kinds index)
    (if (or (zero? index) (null? (cdr kinds)))
        (car kinds)
        (pick (cdr kinds) (sub1 index))))

  (define (draw-from bag seed)
    (let ([kind (pick bag (roll seed (length bag)))])
      (dealer kind (filter (λ (other) (not (eq? other kind))) bag) (next-seed seed))))

  (define (new-dealer seed)
    (draw-from KINDS seed))

  (define (deal d)
    (let ([bag (dealer-bag d)])
      (draw-from (if (null? bag) KINDS bag) (dealer-seed d))))

  (define (stir d)
    (dealer (dealer-next d) (dealer-bag d) (next-seed (dealer-seed d))))

  (provide
   (contract-out
    [new-dealer (-> seed/c dealer/c)]
    [deal (-> dealer/c dealer/c)]
    [stir (-> dealer/c dealer/c)])))

(module scoring racket
  (require (submod ".." data))

  (define (level t)
    (add1 (quotient (tally-rows t) 10)))

  (define (ticks-per-row t)
    (max 2 (- 16 (* 2 (level t)))))

  (define (credit t rows)
    (let* ([points (case rows [(0) 4] [(1) 100] [(2) 300] [(3) 500] [else 800])]
           [score (+ (tally-score t) (* points (level t)))])
      (tally score (+ (tally-rows t) rows) (max score (tally-best t)))))

  (provide
   (contract-out
    [level (-> tally/c exact-positive-integer?)]
    [ticks-per-row (-> tally/c exact-positive-integer?)]
    [credit (-> tally/c natural? tally/c)])))

(module rules racket
  (require "arcade/dice.rkt" (submod ".." data) (submod ".." piles) (submod ".." pieces)
           (submod ".." dealing) (submod ".." scoring))

  (define (with-next-piece phase pile d t)
    (let ([p (enter (dealer-next d))])
      (world (if (and (fits? p pile) (not (overflows? pile))) phase 'over) p pile (deal d) t (ticks-per-row t))))

  (define (new-game best seed)
    (with-next-piece 'ready '() (new-dealer seed) (tally 0 0 best)))

  (define (in-phase w phase)
    (world phase (world-piece w) (world-pile w) (world-dealer w) (world-tally w) (world-wait w)))

  (define (with-piece w p wait)
    (world (world-phase w) p (world-pile w) (world-dealer w) (world-tally w) wait))

  (define (settle w p)
    (let* ([pile (append (piece-blocks p) (world-pile w))]
           [rows (full-rows pile)])
      (with-next-piece 'playing (remove-rows pile rows) (world-dealer w) (credit (world-tally w) (length rows)))))

  (define (fall w)
    (let ([lower (piece-move (world-piece w) 0 1)])
      (if (fits? lower (world-pile w))
          (with-piece w lower (ticks-per-row (world-tally w)))
          (settle w (world-piece w)))))

  (define (plunge w)
    (settle w (landing (world-piece w) (world-pile w))))

  (define (slide w across)
    (let ([moved (piece-move (world-piece w) across 0)])
      (if (fits? moved (world-pile w)) (with-piece w moved (world-wait w)) w)))

  (define (spin w turn)
    (let ([turned (nudge-to-fit (turn (world-piece w)) (world-pile w))])
      (if turned (with-piece w turned (world-wait w)) w)))

  ;; The seed moves on while the game waits, so no two games are alike.
  (define (tick w)
    (cond [(not (eq? (world-phase w) 'playing))
           (world (world-phase w) (world-piece w) (world-pile w) (stir (world-dealer w)) (world-tally w) (world-wait w))]
          [(> (world-wait w) 1) (with-piece w (world-piece w) (sub1 (world-wait w)))]
          [else (fall w)]))

  (provide
   (contract-out
    [new-game (-> natural? seed/c world/c)]
    [in-phase (-> world/c phase/c world/c)]
    [fall (-> world/c world/c)]
    [plunge (-> world/c world/c)]
    [slide (-> world/c (or/c -1 1) world/c)]
    [spin (-> world/c (-> piece/c piece/c) world/c)]
    [tick (-> world/c world/c)])))

(module controls racket
  (require (submod ".." data) (submod ".." pieces) (submod ".." rules))

  (define (press-in-play w key)
    (case key
      [("left" "a") (slide w -1)]
      [("right" "d") (slide w 1)]
      [("down" "s") (fall w)]
      [("up" "w" "x") (spin w turn-right)]
      [("z") (spin w turn-left)]
      [(" ") (plunge w)]
      [("p") (in-phase w 'paused)]
      [else w]))

  (define (press w key)
    (cond [(member key '("q" "escape")) (in-phase w 'quit)]
          [(string=? key "r") (new-game (tally-best (world-tally w)) (dealer-seed (world-dealer w)))]
          [else (case (world-phase w)
                  [(playing) (press-in-play w key)]
                  [(ready paused) (in-phase w 'playing)]
                  [else w])]))

  (define (quit? w)
    (eq? (world-phase w) 'quit))

  (provide
   (contract-out
    [press (-> world/c string? world/c)]
    [quit? (-> world/c boolean?)])))

(module view racket
  (require 2htdp/image "arcade/screen.rkt" (submod ".." data) (submod ".." pieces) (submod ".." scoring))

  (define CELL 20)
  (define GHOST (square (- CELL 2) "solid" (make-color 84 90 108)))

  (define (tile b)
    (square (- CELL 2) "solid"
            (case (block-kind b)
              [(I) "cyan"] [(O) "gold"] [(T) "orchid"] [(S) "limegreen"] [(Z) "tomato"] [(J) "dodgerblue"]
              [else "orange"])))

  (define (place-blocks picture blocks scene)
    (for/fold ([scene scene]) ([b (in-list blocks)])
      (place-image (picture b) (+ 50 (* CELL (block-x b))) (+ 50 (* CELL (block-y b))) scene)))

  (define (place-lines lines y scene)
    (if (null? lines)
        scene
        (place-lines (cdr lines) (+ y 20) (place-label (car lines) 360 y scene))))

  (define BACKDROP
    (place-lines '("left, right: move" "up, z: turn" "down: lower" "space: drop" "p: pause" "r: restart" "q: quit") 310
                 (place-label "next" 360 50
                              (place-image (rectangle (* CELL COLUMNS) (* CELL ROWS) "solid" FLOOR) 140 240
                                           (rectangle 480 480 "solid" NIGHT)))))

  (define (place-panel w scene)
    (let ([t (world-tally w)])
      (place-lines (list (format "score ~a" (tally-score t)) (format "best ~a" (tally-best t))
                         (format "rows ~a" (tally-rows t)) (format "level ~a" (level t)))
                   170
                   (place-blocks tile (piece-blocks (piece-move (shape (dealer-next (world-dealer w))) 14 2)) scene))))

  (define (place-well w scene)
    (let ([p (world-piece w)] [pile (world-pile w)])
      (place-blocks tile (append pile (piece-blocks p))
                    (place-blocks (λ (b) GHOST) (piece-blocks (landing p pile)) scene))))

  (define (draw w)
    (let ([scene (place-well w (place-panel w BACKDROP))])
      (case (world-phase w)
        [(ready) (place-banner "TETRIS" "press a key" 140 200 scene)]
        [(paused) (place-banner "PAUSED" "p: go on" 140 200 scene)]
        [(over) (place-banner "GAME OVER" "r: play again" 140 200 scene)]
        [else scene])))

  (define (summary w)
    (let ([t (world-tally w)])
      (format "tetris: ~a, score ~a, best ~a, rows ~a, level ~a, blocks ~a, piece at ~a,~a"
              (world-phase w) (tally-score t) (tally-best t) (tally-rows t) (level t)
              (length (world-pile w)) (piece-x (world-piece w)) (piece-y (world-piece w)))))

  (provide
   (contract-out
    [draw (-> world/c image?)]
    [summary (-> world/c string?)])))

(require "arcade/dice.rkt" "arcade/run.rkt" 'rules 'controls 'view)

(run-game #:name "tetris" #:start (new-game 0 first-seed) #:seconds-per-tick 1/20
          #:on-tick tick #:on-key press #:on-mouse (λ (w x y action) w) #:stop-when quit?
          #:to-draw draw #:summary summary)
