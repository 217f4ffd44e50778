;; `format` and its relatives, and the padding functions of `racket/format`.

;; The check is one that the verifier can decide for a literal template: only the count matters,
;; unless the template is ill-formed or has a directive for one kind of value.
(define-inline (%formatted who template arguments)
  (%expect who [template string?])
  (%assert "arguments that suit the format string"
           (let ([wanted (%format-arity template)])
             (if wanted (= wanted (length arguments)) (%can-format? template arguments)))
           (%format-failure who template arguments (%place)))
  (%apply-format who template arguments))

(define (%apply-format who template arguments)
  (%format who template arguments))

(define (%can-format? template arguments)
  (%try (string? (%format 'format template arguments)) (raised) #f))

(define (%format-failure who template arguments place)
  (%raise-with exn:fail:contract (%try (%format who template arguments) (raised) (exn-message raised)) place))

(define-inline (format template . arguments)
  (%formatted 'format template arguments))

(define-inline (printf template . arguments)
  (display (%formatted 'printf template arguments)))

(define-inline (eprintf template . arguments)
  (display (%formatted 'eprintf template arguments) (current-error-port)))

(define-inline (fprintf port template . arguments)
  (%expect 'fprintf [port output-port?])
  (display (%formatted 'fprintf template arguments) port))

(define-syntax-rule (%padding-function who show usual-separator usual-marker)
  (λ (#:separator [separator usual-separator]
      #:width [width #f]
      #:max-width [max-width (or width +inf.0)]
      #:min-width [min-width (or width 0)]
      #:limit-marker [marker usual-marker]
      #:limit-prefix? [limit-prefix? #f]
      #:align [align 'left]
      #:pad-string [padding " "]
      #:left-pad-string [left-padding padding]
      #:right-pad-string [right-padding padding]
      . items)
    (%expect who
             [separator string?] [min-width natural?] [marker string?]
             [max-width "(or/c natural? +inf.0)" (or (natural? max-width) (eqv? max-width +inf.0))]
             [align "(or/c 'left 'center 'right)" (memq align '(left center right))]
             [left-padding non-empty-string?] [right-padding non-empty-string?] [limit-prefix? boolean?])
    (when (> (string-length marker) max-width)
      (error who "max-width less than length of limit-marker\n  max-width: ~e\n  limit-marker: ~e" max-width marker))
    (%pad (%limit (if (and (pair? items) (null? (cdr items)))
                      (show (car items))
                      (%concatenate (add-between (map (λ (item) (show item)) items) separator)))
                  max-width marker limit-prefix?)
          min-width align left-padding right-padding)))

(define ~a (%padding-function '~a (λ (item) (if (string? item) item (%display-string item))) "" ""))
(define ~s (%padding-function '~s %write-string " " "..."))
(define ~v (%padding-function '~v %print-string " " "..."))
(define ~e (%padding-function '~e (λ (item) (format "~e" item)) " " "..."))
(define ~.a (%padding-function '~.a (λ (item) (format "~.a" item)) "" ""))
(define ~.s (%padding-function '~.s (λ (item) (format "~.s" item)) " " "..."))
(define ~.v (%padding-function '~.v (λ (item) (format "~.v" item)) " " "..."))

(define (%limit text width marker limit-prefix?)
  (if (<= (string-length text) width)
      text
      (let ([kept (- width (string-length marker))])
        (if limit-prefix?
            (string-append marker (substring text (- (string-length text) kept)))
            (string-append (substring text 0 kept) marker)))))

;; Padding on the left starts with the start of its string, and on the right ends with the end.
(define (%pad text width align left-padding right-padding)
  (let* ([missing (- width (string-length text))]
         [left (case align [(left) 0] [(right) missing] [else (quotient missing 2)])]
         [right (- missing left)])
    (if (> missing 0)
        (string-append (%repeated left-padding 0 left) text (%repeated right-padding (- right) right))
        text)))

(define (%repeated text offset size)
  (list->string (build-list size (λ (index) (string-ref text (modulo (+ index offset) (string-length text)))))))
