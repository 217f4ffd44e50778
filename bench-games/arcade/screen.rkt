#lang racket
;; The look that the games share. Rows of text are 20 apart, which is one row of a terminal of 24.

(require 2htdp/image)

(provide
 (contract-out
  [NIGHT color?]
  [FLOOR color?]
  [place-label (-> string? real? real? image? image?)]
  [place-banner (-> string? string? real? real? image? image?)]))

(define NIGHT (make-color 18 18 24))
(define FLOOR (make-color 40 44 56))

(define (place-label words x y scene)
  (place-image (text words 16 "white") x y scene))

(define (place-banner headline advice x y scene)
  (place-image (text headline 18 "gold") x (- y 10)
               (place-label advice x (+ y 10)
                            (place-image (rectangle 200 80 "solid" NIGHT) x y scene))))
