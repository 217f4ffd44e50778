#lang racket
;; Plays, records or replays a game, as the command line asks.

(require 2htdp/image 2htdp/universe "options.rkt" "trace.rkt")

(provide run-game)

;; This is a macro so that the game's own module makes the calls of its handlers, and answers for them.
(define-syntax-rule (run-game #:name game #:start start #:seconds-per-tick rate
                              #:on-tick tick #:on-key press #:on-mouse point #:stop-when quit?
                              #:to-draw draw #:summary summary)
  (let ([chosen (read-options game)])
    (define (play note!)
      (big-bang start
                [name game]
                [on-tick (λ (world) (note! (tick-event)) (tick world)) rate]
                [on-key (λ (world key) (note! (key-press key)) (press world key))]
                [on-mouse (λ (world x y action) (note! (mouse-move x y action)) (point world x y action))]
                [to-draw (λ (world) (note! (draw-event)) (draw world))]
                [stop-when (λ (world) (note! (stop-event)) (quit? world))]
                [close-on-stop #t]))
    (define (replay world events)
      (if (null? events)
          world
          (let ([event (car events)] [later (cdr events)])
            (cond [(tick-event? event) (replay (tick world) later)]
                  [(stop-event? event) (if (quit? world) world (replay world later))]
                  [(key-press? event) (replay (press world (key-press-key event)) later)]
                  [(mouse-move? event)
                   (replay (point world (mouse-move-x event) (mouse-move-y event) (mouse-move-action event)) later)]
                  [else (replay world later)]))))
    (define (replay-file path)
      (let* ([events (read-trace path)]
             [began (current-inexact-milliseconds)]
             [world (for/fold ([world start]) ([round (in-range (options-repeat chosen))])
                      (replay start events))]
             [frame (options-frame chosen)])
        (report-time (- (current-inexact-milliseconds) began))
        (when frame (save-frame (draw world) frame))
        world))
    (let ([path (options-replay chosen)])
      (displayln (summary (if path (replay-file path) (recording (options-record chosen) play)))))))

(define (report-time milliseconds)
  (eprintf "replay: ~a ms\n" (/ (round (* milliseconds 100.0)) 100.0)))

(define (save-frame image path)
  (unless (save-image image path)
    (raise-user-error (format "~a: the frame could not be saved" path))))

(define EVENTS-BETWEEN-SAVES 100)

;; Calls `play` with a function that takes note of an event. The trace is also saved as the game goes on,
;; so that little of it is lost to Ctrl-C.
(define (recording path play)
  (define noted '())
  (define unsaved 0)
  (define (save!)
    (set! unsaved 0)
    (when path (write-trace (reverse noted) path)))
  (define (note! event)
    (when path
      (set! noted (cons event noted))
      (set! unsaved (add1 unsaved))
      (when (>= unsaved EVENTS-BETWEEN-SAVES) (save!))))
  (dynamic-wind save! (λ () (play note!)) save!))
