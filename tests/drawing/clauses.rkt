#lang racket
;; expect: output
;; evaluator: no
;; racket: no
;; env: DISPLAY=
;; stdin: dxw q
;;> '(30 20 right "x" up "q")
;;> "check-with: worse returned -1, which fails to pass check-with's positive? test"
;;> "check-with: the initial expression evaluated to 0, which fails to pass check-with's positive? test"
;;! 2
;;! 1
(require 2htdp/image 2htdp/universe)

(define (draw world) (empty-scene 30 20))

(reverse
 (big-bang '()
   [to-draw draw]
   [check-with list?]
   [display-mode 'normal (λ (world width height) (list height width))]
   [on-pad (pad-handler [up (λ (world) (cons 'up world))] [right (λ (world) (cons 'right world))])]
   [on-key (λ (world key) (cons key world))]
   [stop-when (λ (world) (and (member "q" world) #t))]))

(define (worse world) (- world 1))
(define (worsening first step shown?)
  (with-handlers ([exn:fail? exn-message])
    (big-bang first [to-draw draw] [on-tick step 0.001] [check-with positive?] [state shown?])))

(worsening 2 (let ([worse (λ (world) (if (= world 2) 1 -1))]) worse) #t)
(worsening 0 worse #f)
