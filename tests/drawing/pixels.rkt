#lang racket
;; expect: output
;; evaluator: no
;;> (list (color 1 2 3 255) (posn 1 2) 3)
;;> "rr"
;;> "b...rr"
;;> ".....rr."
;;> "r......b"
;;> "...r...."
;;> "br"
;;> '((80 29) (80 30) (90 59) (62 59) (200 51) (85 31) (69 58) (116 116))
;;> #t
;;> '("rb.brb" "rb.brb" ".bbrrb" "br?r")
;;> '(1 2 2 3 2)
;;> #t
;;> '(refused refused refused refused refused)
(require 2htdp/image lang/posn)

(define (size image) (list (image-width image) (image-height image)))
(define (letters image)
  (list->string (for/list ([pixel (image->color-list image)])
                  (match (list (color-red pixel) (color-blue pixel) (color-alpha pixel))
                    ['(255 0 255) #\r] ['(0 255 255) #\b] [(list _ _ 0) #\.] [_ #\?]))))
(define-syntax-rule (failure form) (with-handlers ([exn:fail? (λ (e) 'refused)]) form))

(define red (square 1 'solid (color 255 0 0)))
(define blue (square 1 'solid 'blue))
(define corners (list (make-posn 1 1) (make-posn 3 1) (make-posn 3 2) (make-posn 1 2)))
(define blank (rectangle 4 2 'solid 'transparent))

(list (color 1 2 3) (make-posn 1 2) (match (make-posn 1 2) [(posn x y) (+ x y)]))
(letters (polygon corners 'solid 'red))
(letters (add-polygon blue corners 'solid 'red))
(letters (scene+polygon blank corners 'solid 'red))
(letters (place-images (list red blue blue) (list (make-posn 0.5 0.5) (make-posn 0.5 0.5) (make-posn 3.5 1.5)) blank))
(letters (place-images/align (list red) (list (make-posn 4 1)) 'right 'bottom blank))
(letters (crop/align 'right 'bottom 1 2 (above (beside red red) (beside red blue) (beside blue red))))
(map size (list (triangle/sss 40 60 80 'solid 'red) (triangle/ass 30 60 80 'solid 'red) (triangle/sas 60 100 80 'solid 'red)
                (triangle/ssa 60 80 50 'solid 'red) (triangle/aas 20 40 200 'solid 'red) (triangle/asa 20 90 50 'solid 'red)
                (triangle/saa 90 40 30 'solid 'red) (radial-star 8 8 64 'solid 'red)))

(define flag (color-list->bitmap (list 'red 'blue (color 0 0 0 0) 'blue 'red 'blue) 3 2))
(define file (make-temporary-file))
(save-image flag file)
(map letters (list flag (bitmap/file file) (rotate 90 flag) (bitmap "lib/flag.png")))
(delete-file file)

(define (lines string) (/ (image-height (text string 20 'red)) (image-height (text "a" 20 'red))))
(map lines '("" "a\nb" "a\n" "a\n\nb" "\na\nb\n"))
(= (image-width (text "a\naaa" 20 'red)) (image-width (text "aaa" 20 'red)))

(list (failure (polygon (cddr corners) 'solid 'red)) (failure (place-images (list red) '() blank))
      (failure (triangle/sss 1 1 5 'solid 'red)) (failure (bitmap/file "no such file")) (failure (color 1 2 300)))
