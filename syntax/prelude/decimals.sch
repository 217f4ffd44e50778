;; Numbers with a chosen count of digits: `real->decimal-string` and `~r`.

(define (%has-minus-sign? x)
  (or (< x 0) (eqv? x -0.0)))

(define (%zero-padded text width)
  (%pad text width 'right "0" "0"))

(define-inline (real->decimal-string x [places 2])
  (%expect 'real->decimal-string [x rational?] [places exact-nonnegative-integer?])
  (%decimal-string x places))

(define (%decimal-string x places)
  (let* ([unit (expt 10 places)]
         [scaled (round (* (abs (inexact->exact x)) unit))])
    (string-append (if (%has-minus-sign? x) "-" "")
                   (number->string (quotient scaled unit))
                   "."
                   (if (> places 0) (%zero-padded (number->string (remainder scaled unit)) places) ""))))

(define-inline (~r x
                   #:sign [sign (%absent)]
                   #:base [base 10]
                   #:precision [precision 6]
                   #:notation [notation 'positional]
                   #:format-exponent [format-exponent #f]
                   #:min-width [min-width 1]
                   #:pad-string [padding " "]
                   #:groups [groups (%absent)]
                   #:group-sep [group-separator ""]
                   #:decimal-sep [point "."])
  (%expect-given '~r
                 [sign "(or/c #f '+ '++ 'parens (list/c indicator? indicator? indicator?))"
                       (or (not sign) (eq? sign '+) (eq? sign '++) (eq? sign 'parens)
                           (and (list? sign) (= (length sign) 3) (andmap %sign-indicator? sign)))]
                 [groups "(non-empty-listof exact-positive-integer?)"
                         (and (pair? groups) (list? groups) (andmap exact-positive-integer? groups))])
  (%expect '~r
           [x rational?]
           [base "(or/c (integer-in 2 36) (list/c 'up (integer-in 2 36)))"
                 (let ([radix (%tagged-part 'up base)]) (and (exact-integer? radix) (<= 2 radix 36)))]
           [precision "(or/c natural? (list/c '= natural?))" (natural? (%tagged-part '= precision))]
           [min-width exact-positive-integer?]
           [padding non-empty-string?] [group-separator string?] [point string?]
           [notation "(or/c 'positional 'exponential procedure?)"
                     (or (eq? notation 'positional) (eq? notation 'exponential) (procedure? notation))]
           [format-exponent "(or/c #f string? procedure?)"
                            (or (not format-exponent) (string? format-exponent) (procedure? format-exponent))])
  (%number-text x (%given-or sign #f) (%digit-style base precision (%given-or groups '(3)) group-separator point)
                (if (procedure? notation) (notation x) notation)
                (if (procedure? format-exponent)
                    (λ (exponent) (let ([text (format-exponent exponent)]) (%expect '~r [text string?]) text))
                    format-exponent)
                min-width padding))

(define-inline (%is-list-of-two? value) (and (pair? value) (pair? (cdr value)) (null? (cddr value))))

;; What follows the tag in a list of two, or else the whole value.
(define-inline (%tagged-part tag value)
  (if (and (%is-list-of-two? value) (eq? (car value) tag)) (cadr value) value))

(define-inline (%sign-indicator? value)
  (or (string? value) (and (%is-list-of-two? value) (string? (car value)) (string? (cadr value)))))

(struct %digit-style (base precision groups group-separator point))

(define (%radix-of style)
  (let ([base (%digit-style-base style)])
    (if (pair? base) (cadr base) base)))

(define (%places-of style)
  (let ([precision (%digit-style-precision style)])
    (if (pair? precision) (cadr precision) precision)))

(define (%number-text x sign style notation format-exponent min-width padding)
  (let* ([digits (if (eq? notation 'exponential)
                     (%exponential (abs (inexact->exact x)) style format-exponent)
                     (%positional (abs x) style))]
         [signs (case sign
                  [(#f) '("" "" "-")]
                  [(+) '("+" "" "-")]
                  [(++) '("+" "+" "-")]
                  [(parens) '("" "" ("(" ")"))]
                  [else sign])]
         [chosen (list-ref signs (cond [(%has-minus-sign? x) 2] [(zero? x) 1] [else 0]))]
         [padded (%pad digits min-width 'right padding padding)])
    (if (string? chosen) (string-append chosen padded) (string-append (car chosen) padded (cadr chosen)))))

;; `size` in units of the last place, with halves rounded up. As in Racket, the fraction of a float is scaled as a
;; float, so that 0.1 shows no digits beyond its precision.
(define (%scaled size style)
  (let* ([unit (expt (%radix-of style) (%places-of style))]
         [whole (exact-floor size)]
         [fraction (* (- size whole) unit)])
    (+ (* whole unit) (min unit (exact-floor (if (integer? fraction) fraction (+ fraction 1/2)))))))

(define (%positional size style)
  (let*-values ([(places) (%places-of style)]
                [(whole fraction) (quotient/remainder (%scaled size style) (expt (%radix-of style) places))]
                [(fraction) (if (> places 0) (%zero-padded (%digits fraction style) places) "")]
                [(fixed?) (pair? (%digit-style-precision style))]
                [(fraction) (if fixed? fraction (%without-final-zeros fraction))])
    (string-append (%grouped (%digits whole style) (reverse (%digit-style-groups style)) (%digit-style-group-separator style))
                   (if (or fixed? (non-empty-string? fraction)) (%digit-style-point style) "")
                   fraction)))

(define (%without-final-zeros digits)
  (let loop ([end (string-length digits)])
    (if (and (> end 0) (char=? (string-ref digits (- end 1)) #\0)) (loop (- end 1)) (substring digits 0 end))))

(define (%digits n style)
  (let ([text (%number->string n (%radix-of style))])
    (if (pair? (%digit-style-base style)) (string-upcase text) text)))

;; `sizes` are those of the groups from the right. The last one repeats.
(define (%grouped digits sizes separator)
  (let ([split (- (string-length digits) (car sizes))])
    (if (> split 0)
        (string-append (%grouped (substring digits 0 split) (if (pair? (cdr sizes)) (cdr sizes) sizes) separator)
                       separator
                       (substring digits split))
        digits)))

(define (%exponential size style format-exponent)
  (let* ([radix (%radix-of style)]
         [exponent (if (zero? size) 0 (%floor-of-log size radix))]
         [rounds-up? (>= (%scaled (/ size (expt radix exponent)) style) (expt radix (+ (%places-of style) 1)))]
         [exponent (if rounds-up? (+ exponent 1) exponent)])
    (string-append (%positional (/ size (expt radix exponent)) style)
                   (if (procedure? format-exponent)
                       (format-exponent exponent)
                       (string-append (or format-exponent (if (= radix 10) "e" (format "*~a^" radix)))
                                      (if (< exponent 0) "-" "+")
                                      (%zero-padded (number->string (abs exponent)) 2))))))
