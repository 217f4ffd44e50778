;; `lang/posn`, and the functions of `2htdp/image` that take points or work out corners.

(struct posn (x y) #:mutable #:transparent)
(define-inline (make-posn x y) (posn x y))
(define-inline (real-valued-posn? value) (and (posn? value) (real? (posn-x value)) (real? (posn-y value))))

;; Each point's x, and then its y.
(define-inline (%coordinates who points)
  (%expect who [points "a list of at least three posns" (and (list? points) (>= (length points) 3))])
  (let next ([rest points])
    (if (pair? rest)
        (let-values ([(x y) (%parts-of-point who (car rest))]) (cons x (cons y (next (cdr rest)))))
        '())))

(define-inline (%parts-of-point who point)
  (%expect who [point real-valued-posn? (posn? point)])
  (let ([x (posn-x point)] [y (posn-y point)])
    (%expect who [point real-valued-posn? (and (real? x) (real? y))])
    (values x y)))

(define-inline (polygon points mode colour) (%polygon (%coordinates 'polygon points) (%fill 'polygon mode colour)))

;; The polygon, and where its top left corner is among the points.
(define-inline (%placed-polygon who image points mode colour)
  (%expect who [image image?])
  (let ([coordinates (%coordinates who points)])
    (let next ([rest coordinates] [left +inf.0] [top +inf.0])
      (if (and (pair? rest) (pair? (cdr rest)))
          (next (cddr rest) (min left (car rest)) (min top (cadr rest)))
          (values (%polygon coordinates (%fill who mode colour)) left top)))))

(define-inline (add-polygon image points mode colour)
  (let-values ([(shape left top) (%placed-polygon 'add-polygon image points mode colour)])
    (%overlay shape (- left) (- top) image 0)))

(define-inline (scene+polygon scene points mode colour)
  (let-values ([(shape left top) (%placed-polygon 'scene+polygon scene points mode colour)])
    (%place-image shape left top scene 0)))

;; The first image is in front.
(define-inline (%place-images who images points anchor scene)
  (%expect who [images list?] [points list?] [scene image?])
  (%require "as many points as images" (= (length images) (length points))
            "~a: expected images and posns arguments to have the same length" who)
  (let next ([images images] [points points])
    (if (and (pair? images) (pair? points))
        (let-values ([(image) (car images)] [(x y) (%parts-of-point who (car points))])
          (%expect who [image image?])
          (%place-image image x y (next (cdr images) (cdr points)) anchor))
        scene)))

(define-inline (place-images images points scene) (%place-images 'place-images images points %centred scene))

(define-inline (place-images/align images points x-place y-place scene)
  (%place-images 'place-images/align images points (%alignment 'place-images/align x-place y-place) scene))

(define-inline (radial-star count inner outer mode colour)
  (%expect 'radial-star [count "(and/c integer? (>=/c 2))" (and (exact-integer? count) (>= count 2))])
  (%expect-lengths 'radial-star inner outer)
  (%polygon (for/fold ([coordinates '()]) ([corner (in-range (* 2 count))])
              (let ([radius (- (if (even? corner) inner outer) 1)] [angle (%radians (/ (* 180 corner) count))])
                (list* (* radius (flcos angle)) (* radius (flsin angle)) coordinates)))
            (%fill 'radial-star mode colour)))

;; Triangles. Side `a` lies opposite angle `A`, and so on. Side `c` is at the top, with angle `A` at its left end.

(define-inline (%radians degrees) (fl* (real->double-flonum degrees) 0.017453292519943295))
(define-inline (%sine degrees) (flsin (%radians degrees)))

;; `corner` gives the place of the corner that is not on side `c`.
(define-syntax-rule (%triangle who (side ...) (angle ...) mode colour c corner)
  (begin
    (%expect-lengths who side ...)
    (%expect who [angle angle?] ...)
    (let-values ([(x y) corner] [(width) c])
      (unless (and (rational? x) (rational? y) (rational? width))
        (error who "the given sides and angles will not form a triangle"))
      (%polygon (list 0 0 width 0 x y) (%fill who mode colour)))))

(define-inline (%corner-by-angle b A) (values (* b (flcos (%radians A))) (* b (%sine A))))

(define-inline (%corner-by-sides a b c)
  (let ([x (fl/ (real->double-flonum (- (+ (* b b) (* c c)) (* a a))) (real->double-flonum (* 2 c)))])
    (values x (flsqrt (real->double-flonum (- (* b b) (* x x)))))))

;; The side opposite an angle, from the two sides beside it.
(define-inline (%third-side first angle second)
  (flsqrt (real->double-flonum (- (+ (* first first) (* second second)) (* 2 first second (flcos (%radians angle)))))))

;; The side opposite an angle, from another side and the angle opposite that.
(define-inline (%side-opposite angle side other-angle) (* side (fl/ (%sine angle) (%sine other-angle))))

(define-inline (triangle/sss a b c mode colour) (%triangle 'triangle/sss (a b c) () mode colour c (%corner-by-sides a b c)))
(define-inline (triangle/ass A b c mode colour) (%triangle 'triangle/ass (b c) (A) mode colour c (%corner-by-angle b A)))

(define-inline (triangle/sas a B c mode colour)
  (%triangle 'triangle/sas (a c) (B) mode colour c (%corner-by-sides a (%third-side a B c) c)))

(define-inline (triangle/ssa a b C mode colour)
  (%triangle 'triangle/ssa (a b) (C) mode colour (%third-side a C b) (%corner-by-sides a b (%third-side a C b))))

(define-inline (triangle/aas A B c mode colour)
  (%triangle 'triangle/aas (c) (A B) mode colour c (%corner-by-angle (%side-opposite B c (- 180 A B)) A)))

(define-inline (triangle/asa A b C mode colour)
  (%triangle 'triangle/asa (b) (A C) mode colour (%side-opposite C b (- 180 A C)) (%corner-by-angle b A)))

(define-inline (triangle/saa a B C mode colour)
  (%triangle 'triangle/saa (a) (B C) mode colour
             (%side-opposite C a (- 180 B C))
             (%corner-by-angle (%side-opposite B a (- 180 B C)) (- 180 B C))))
