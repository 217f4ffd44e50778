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

;; The padding functions

(define-syntax-rule (%padding-function who usual-separator usual-marker)
  (λ (#:separator [separator usual-separator]
      #:width [width #f]
      #:max-width [max-width (or width (%absent))]
      #:min-width [min-width (or width (%absent))]
      #:limit-marker [marker usual-marker]
      #:limit-prefix? [limit-prefix? (%absent)]
      #:align [align (%absent)]
      #:pad-string [padding (%absent)]
      #:left-pad-string [left-padding padding]
      #:right-pad-string [right-padding padding]
      . items)
    (%expect who [separator string?] [marker string?])
    (%expect-given who
                   [min-width natural?]
                   [max-width "(or/c natural? +inf.0)" (or (natural? max-width) (eqv? max-width +inf.0))]
                   [align "(or/c 'left 'center 'right)" (or (eq? align 'left) (eq? align 'center) (eq? align 'right))]
                   [left-padding non-empty-string?] [right-padding non-empty-string?] [limit-prefix? boolean?])
    (unless (%absent? max-width)
      (%assert "a width that has room for the marker" (<= (string-length marker) max-width)
               (error who "max-width less than length of limit-marker\n  max-width: ~e\n  limit-marker: ~e"
                      max-width marker)))
    (let* ([text (%shown-items who items separator)]
           [text (if (%absent? max-width) text (%limit text max-width marker (%given-or limit-prefix? #f)))])
      (if (%absent? min-width)
          text
          (%pad text min-width (%given-or align 'left) (%given-or left-padding " ") (%given-or right-padding " "))))))

(define-inline ~a (%padding-function '~a "" ""))
(define-inline ~s (%padding-function '~s " " "..."))
(define-inline ~v (%padding-function '~v " " "..."))
(define-inline ~e (%padding-function '~e " " "..."))
(define-inline ~.a (%padding-function '~.a "" ""))
(define-inline ~.s (%padding-function '~.s " " "..."))
(define-inline ~.v (%padding-function '~.v " " "..."))

(define (%shown-items who items separator)
  (define (shown item)
    (case who
      [(~a) (if (string? item) item (%display-string item))]
      [(~s) (%write-string item)]
      [(~v) (%print-string item)]
      [else (%format who (symbol->string who) (list item))]))
  (if (and (pair? items) (null? (cdr items)))
      (shown (car items))
      (%concatenate (add-between (map shown items) separator))))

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
