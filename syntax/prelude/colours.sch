;; Colours, pens and modes of `2htdp/image`, and the paints that the runtime's shapes take.

(struct color (red green blue alpha) #:transparent)
(struct pen (color width style cap join) #:transparent)

(define-inline (make-color red green blue [alpha 255])
  (%expect 'color [red byte?] [green byte?] [blue byte?] [alpha byte?])
  (color red green blue alpha))

(define-alias %2htdp/image:color make-color)
(define-inline (make-pen colour width style cap join) (pen colour width style cap join))

(define-inline (image-color? value) (or (color? value) (%colour-name? value)))

(define-syntax-rule (%named? value name text)
  (or (eq? value 'name) (equal? value text)))

(define-inline (%outline? mode) (%named? mode outline "outline"))
(define-inline (mode? value) (or (%named? value solid "solid") (%outline? value) (byte? value)))

(define-inline (%colour who colour)
  (if (color? colour)
      (%rgba-colour (color-red colour) (color-green colour) (color-blue colour) (color-alpha colour))
      (%named-colour who colour)))

;; The paint of a line or an outline.
(define-inline (%stroke who colour)
  (let ([width (if (pen? colour) (pen-width colour) 1)])
    (%expect who [width byte?])
    (%paint (%colour who (if (pen? colour) (pen-color colour) colour)) 255 (if (eq? width 0) 1 width))))

(define-inline (%fill who mode colour)
  (%expect who [mode mode?])
  (cond [(byte? mode) (%paint (%colour who colour) mode 0)]
        [(%named? mode solid "solid") (%paint (%colour who colour) 255 0)]
        [else (%stroke who colour)]))
