;; The shapes of `2htdp/image`, and the ways to combine them.

(define-syntax-rule (%expect-lengths who length ...)
  (%expect who [length (and/c real? (not/c negative?)) (and (real? length) (not (< length 0)))] ...))

(define-syntax-rule (%expect-factors who factor ...)
  (%expect who [factor (and/c real? positive?) (and (real? factor) (> factor 0))] ...))

;; Shapes

(define empty-image (%rectangle 0 0 0))

(define-inline (circle radius mode colour)
  (%expect-lengths 'circle radius)
  (%ellipse (* 2 radius) (* 2 radius) (%fill 'circle mode colour)))

(define-inline (ellipse width height mode colour)
  (%expect-lengths 'ellipse width height)
  (%ellipse width height (%fill 'ellipse mode colour)))

(define-inline (rectangle width height mode colour)
  (%expect-lengths 'rectangle width height)
  (%rectangle width height (%fill 'rectangle mode colour)))

(define-inline (square side mode colour)
  (%expect-lengths 'square side)
  (%rectangle side side (%fill 'square mode colour)))

(define-inline (triangle side mode colour)
  (%expect-lengths 'triangle side)
  (%star side 3 1 (%fill 'triangle mode colour)))

(define-inline (right-triangle width height mode colour)
  (%expect-lengths 'right-triangle width height)
  (%polygon (list 0 0 0 height width height) (%fill 'right-triangle mode colour)))

;; Binds how far across and down a side reaches, when two of them hang from a corner with that angle.
(define-syntax-rule (%with-slope who (across down side angle) body)
  (begin
    (%expect-lengths who side)
    (%expect who [angle angle?])
    (let* ([half (fl* (real->double-flonum angle) 0.008726646259971648)]
           [across (* side (flsin half))]
           [down (* side (flcos half))])
      body)))

(define-inline (angle? value) (rational? value))

(define-inline (isosceles-triangle side angle mode colour)
  (%with-slope 'isosceles-triangle (across down side angle)
    (%polygon (list 0 0 across down (- across) down) (%fill 'isosceles-triangle mode colour))))

(define-inline (rhombus side angle mode colour)
  (%with-slope 'rhombus (across down side angle)
    (%polygon (list 0 (- down) across 0 0 down (- across) 0) (%fill 'rhombus mode colour))))

(define-inline (side-count? value) (and (exact-integer? value) (>= value 3)))
(define-inline (step-count? value) (exact-positive-integer? value))

(define-inline (regular-polygon side count mode colour)
  (%expect-lengths 'regular-polygon side)
  (%expect 'regular-polygon [count side-count?])
  (%star side count 1 (%fill 'regular-polygon mode colour)))

(define-inline (star-polygon side count step mode colour)
  (%expect-lengths 'star-polygon side)
  (%expect 'star-polygon [count side-count?] [step step-count?])
  (%star side count step (%fill 'star-polygon mode colour)))

(define-inline (star side mode colour)
  (%expect-lengths 'star side)
  (%star side 5 2 (%fill 'star mode colour)))

(define-inline (line x y colour)
  (%expect 'line [x real?] [y real?])
  (%polygon (list 0 0 x y) (%stroke 'line colour)))

(define-inline (%text-image who string size bold? colour)
  (%expect who [string string?] [size (integer-in 1 255) (and (integer? size) (<= 1 size 255))])
  (%text-lines string size bold? (%paint (%colour who colour) 255 0)))

;; As in Racket, a line break at either end counts only if there is none in the middle.
(define (%text-lines string size bold? paint)
  (let ([lines (string-split string "\n")])
    (for/fold ([whole #f] #:result (or whole (%text "" size bold? paint)))
              ([line (in-list (if (> (length lines) 1) lines (string-split string "\n" #:trim? #f)))])
      (let ([image (%text line size bold? paint)])
        (if whole (%overlay whole 0 0 image 12) image)))))

(define-inline (text string size colour) (%text-image 'text string size #f colour))

;; There is one font, so of the choices only the weight has an effect.
(define-inline (text/font string size colour face family style weight underline?)
  (%text-image 'text/font string size (%named? weight bold "bold") colour))

;; Alignments. On each axis 0 is the start, 1 the middle, 2 the end, and 3 one image after the other.

(define-inline (%x-place place)
  (cond [(%named? place left "left") 0]
        [(or (%named? place middle "middle") (%named? place center "center")) 1]
        [else (and (%named? place right "right") 2)]))

(define-inline (%y-place place)
  (cond [(%named? place top "top") 0]
        [(or (%named? place middle "middle") (%named? place center "center")) 1]
        [else (and (or (%named? place bottom "bottom") (%named? place baseline "baseline")) 2)]))

(define-inline (x-place? value) (and (%x-place value) #t))
(define-inline (y-place? value) (and (%y-place value) #t))

(define-inline (%across who place)
  (let ([code (%x-place place)])
    (%expect who [place x-place? code])
    (or code 0)))

(define-inline (%down who place)
  (let ([code (%y-place place)])
    (%expect who [place y-place? code])
    (* 4 (or code 0))))

(define-inline (%alignment who x-place y-place) (+ (%across who x-place) (%down who y-place)))

(define %centred 5)

;; Combining

(define-syntax-rule (%over front back alignment) (%overlay front 0 0 back alignment))
(define-syntax-rule (%under back front alignment) (%overlay front 0 0 back alignment))

(define-syntax-rule (%stack who combine how first second more)
  (let ([alignment how])
    (%expect who [first image?] [second image?])
    (let loop ([whole (combine first second alignment)] [rest more])
      (if (pair? rest)
          (let ([next (car rest)])
            (%expect who [next image?])
            (loop (combine whole next alignment) (cdr rest)))
          whole))))

(define-inline (overlay first second . more) (%stack 'overlay %over %centred first second more))
(define-inline (underlay first second . more) (%stack 'underlay %under %centred first second more))
(define-inline (beside first second . more) (%stack 'beside %over 7 first second more))
(define-inline (above first second . more) (%stack 'above %over 13 first second more))

(define-inline (overlay/align x-place y-place first second . more)
  (%stack 'overlay/align %over (%alignment 'overlay/align x-place y-place) first second more))

(define-inline (underlay/align x-place y-place first second . more)
  (%stack 'underlay/align %under (%alignment 'underlay/align x-place y-place) first second more))

(define-inline (beside/align y-place first second . more)
  (%stack 'beside/align %over (+ 3 (%down 'beside/align y-place)) first second more))

(define-inline (above/align x-place first second . more)
  (%stack 'above/align %over (+ 12 (%across 'above/align x-place)) first second more))

(define-inline (%shift-over who front x y back alignment)
  (%expect who [front image?] [x real?] [y real?] [back image?])
  (%overlay front x y back alignment))

(define-inline (%shift-under who back x y front alignment)
  (%expect who [back image?] [x real?] [y real?] [front image?])
  (%overlay front (- x) (- y) back alignment))

(define-inline (overlay/xy front x y back) (%shift-over 'overlay/xy front x y back 0))
(define-inline (underlay/xy back x y front) (%shift-under 'underlay/xy back x y front 0))
(define-inline (overlay/offset front x y back) (%shift-over 'overlay/offset front x y back %centred))
(define-inline (underlay/offset back x y front) (%shift-under 'underlay/offset back x y front %centred))

(define-inline (overlay/align/offset x-place y-place front x y back)
  (%shift-over 'overlay/align/offset front x y back (%alignment 'overlay/align/offset x-place y-place)))

(define-inline (underlay/align/offset x-place y-place back x y front)
  (%shift-under 'underlay/align/offset back x y front (%alignment 'underlay/align/offset x-place y-place)))

;; Scenes

(define %black-outline #x1000000FF)

(define-inline (empty-scene width height [colour (color 255 255 255 255)])
  (%expect-lengths 'empty-scene width height)
  (%over (%rectangle width height %black-outline)
         (%rectangle width height (%paint (%colour 'empty-scene colour) 255 0))
         0))

(define-inline (place-image image x y scene) (%place-image image x y scene %centred))

(define-inline (place-image/align image x y x-place y-place scene)
  (%place-image image x y scene (%alignment 'place-image/align x-place y-place)))

(define-inline (put-image image x y scene)
  (%expect 'put-image [image image?] [x real?] [y real?] [scene image?])
  (%place-image image x (- (image-height scene) y) scene %centred))

(define-inline (scene+line scene x1 y1 x2 y2 colour)
  (%expect 'scene+line [scene image?] [x1 real?] [y1 real?] [x2 real?] [y2 real?])
  (%place-image (%polygon (list x1 y1 x2 y2) (%stroke 'scene+line colour)) (min x1 x2) (min y1 y2) scene 0))

(define-inline (add-line image x1 y1 x2 y2 colour)
  (%expect 'add-line [image image?] [x1 real?] [y1 real?] [x2 real?] [y2 real?])
  (let ([left (min 0 x1 x2)]
        [top (min 0 y1 y2)]
        [reach (%rectangle (abs (- x2 x1)) (abs (- y2 y1)) 0)])
    (%place-image (%polygon (list x1 y1 x2 y2) (%stroke 'add-line colour))
                  (- (min x1 x2) left)
                  (- (min y1 y2) top)
                  (%overlay image (min x1 x2) (min y1 y2) reach 0)
                  0)))

;; Changing

(define-inline (crop x y width height image)
  (%expect 'crop [x real?] [y real?] [image image?])
  (%expect-lengths 'crop width height)
  (%place-image image (- x) (- y) (%rectangle width height 0) 0))

(define-inline (crop/align x-place y-place width height image)
  (%expect 'crop/align [image image?])
  (%expect-lengths 'crop/align width height)
  (let ([across (%across 'crop/align x-place)] [down (%down 'crop/align y-place)])
    (%place-image image (* width across 1/2) (* height down 1/8) (%rectangle width height 0) (+ across down))))

(define-inline (%framed who image paint)
  (%expect who [image image?])
  (%place-image (%rectangle (image-width image) (image-height image) paint) 0 0 image 0))

(define-inline (frame image) (%framed 'frame image %black-outline))
(define-inline (color-frame colour image) (%framed 'color-frame image (%stroke 'color-frame colour)))

(define-inline (scale factor image)
  (%expect-factors 'scale factor)
  (%scale factor factor image))

(define-inline (scale/xy across down image)
  (%expect-factors 'scale/xy across down)
  (%scale across down image))

(define-inline (flip-horizontal image)
  (%expect 'flip-horizontal [image image?])
  (%scale -1 1 image))

(define-inline (flip-vertical image)
  (%expect 'flip-vertical [image image?])
  (%scale 1 -1 image))

(define-inline (freeze image)
  (%expect 'freeze [image image?])
  image)

(define-inline save-image
  (case-lambda
    [(image path) (%save-image image path)]
    [(image path width height) (%save-image (crop 0 0 width height image) path)]))
