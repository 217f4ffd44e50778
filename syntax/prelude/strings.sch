;; Strings.

(define-inline (string-append . pieces)
  (%expect-each 'string-append pieces string?)
  (%concatenate pieces))

(define-inline (string-append* first . others)
  (let ([pieces (apply list* first others)])
    (%expect 'string-append* [pieces list?])
    (%expect-each 'string-append pieces string?)
    (%concatenate pieces)))

(define-inline (string-append-immutable . pieces)
  (%expect-each 'string-append-immutable pieces string?)
  (string->immutable-string (%concatenate pieces)))

(define-inline string
  (case-lambda
    [(only) (%expect 'string [only char?]) (make-string 1 only)]
    [characters (%expect-each 'string characters char?) (list->string characters)]))

(define-inline (make-string size) (make-string size #\nul))

(define-inline (%size-of-string who text)
  (%expect who [text string?])
  (string-length text))

(define-inline (substring text start) (substring text start (%size-of-string 'substring text)))
(define-inline (string-copy text) (substring text 0 (%size-of-string 'string-copy text)))
(define-inline (non-empty-string? value) (and (string? value) (> (string-length value) 0)))

(define-inline (build-string size make)
  (%expect 'build-string [size exact-nonnegative-integer?] [make procedure?])
  (let ([text (make-string size)])
    (let loop ([index 0])
      (when (< index size)
        (string-set! text index (make index))
        (loop (+ index 1))))
    text))

(define-inline (%expect-mutable-string who value)
  (%expect who [value "(and/c string? (not/c immutable?))" (%mutable-string? value)]))

(define-inline (string-fill! text fill)
  (%expect-mutable-string 'string-fill! text)
  (%expect 'string-fill! [fill char?])
  (let loop ([index 0])
    (when (< index (string-length text))
      (string-set! text index fill)
      (loop (+ index 1)))))

(define-inline (string-copy! target at source [start 0] [end (%size-of-string 'string-copy! source)])
  (%expect-mutable-string 'string-copy! target)
  (%expect 'string-copy! [source string?])
  (%expect-room 'string-copy! "string" string-length target at source start end)
  (%copy-string! target at source start end))

(define-inline (string=? only) (string=? only only))
(define-inline (string<=? only) (string<=? only only))
(define-inline (string>=? only) (string>=? only only))
(define-inline (string<? only) (not (string<? only only)))
(define-inline (string>? only) (not (string>? only only)))

(define-syntax-rule (%in-folded-order? who ordered? first others)
  (%in-order? who string? values (λ (a b) (ordered? (%compare-folded a b) 0)) first others))

(define-inline (string-ci=? first . others) (%in-folded-order? 'string-ci=? = first others))
(define-inline (string-ci<? first . others) (%in-folded-order? 'string-ci<? < first others))
(define-inline (string-ci>? first . others) (%in-folded-order? 'string-ci>? > first others))
(define-inline (string-ci<=? first . others) (%in-folded-order? 'string-ci<=? <= first others))
(define-inline (string-ci>=? first . others) (%in-folded-order? 'string-ci>=? >= first others))

(define (%occurs-at? text part start)
  (and (<= 0 start (- (string-length text) (string-length part)))
       (let loop ([index 0])
         (or (>= index (string-length part))
             (and (char=? (string-ref part index) (string-ref text (+ start index))) (loop (+ index 1)))))))

(define-inline (string-prefix? text prefix)
  (%expect 'string-prefix? [text string?] [prefix string?])
  (and (<= (string-length prefix) (string-length text)) (%occurs-at? text prefix 0)))

(define-inline (string-suffix? text suffix)
  (%expect 'string-suffix? [text string?] [suffix string?])
  (let ([start (- (string-length text) (string-length suffix))])
    (and (>= start 0) (%occurs-at? text suffix start))))

(define-inline (string-join pieces [separator " "]
                            #:before-first [before-first ""]
                            #:before-last [before-last separator]
                            #:after-last [after-last ""])
  (%expect 'string-join
           [pieces "(listof string?)" (%all-strings? pieces)]
           [separator string?] [before-first string?] [before-last string?] [after-last string?])
  (%join pieces separator before-first before-last after-last))

(define-inline (%all-strings? value)
  (and (list? value)
       (let loop ([rest value])
         (or (not (pair? rest)) (and (string? (car rest)) (loop (cdr rest)))))))

(define (%join pieces separator before-first before-last after-last)
  (%concatenate (cons before-first (append (add-between pieces separator #:before-last before-last) (list after-last)))))

;; A separator as the rows take it: false stands for white space.
(define-inline (%separator who separator)
  (cond
    [(%absent? separator) #f]
    [else
     (%expect who [separator "(or/c string? regexp?)" (or (string? separator) (regexp? separator))])
     separator]))

(define-inline (string-trim text [separator (%absent)] #:left? [left? #t] #:right? [right? #t] #:repeat? [repeat? #f])
  (%expect 'string-trim [text string?])
  (%unless-unchanged text
                     (%string-trim text (%separator 'string-trim separator) (and repeat? #t) (and left? #t) (and right? #t))))

;; As in Racket, a function that has nothing to take out or to add gives its argument, which may be immutable.
(define-inline (%unless-unchanged text result)
  (if (= (string-length result) (string-length text)) text result))

(define-inline (string-split text [separator (%absent)] #:trim? [trim? #t] #:repeat? [repeat? #f])
  (%expect 'string-split [text string?])
  (%string-split text (%separator 'string-split separator) (and repeat? #t) (and trim? #t)))

(define-inline (string-normalize-spaces text [separator (%absent)] [space " "] #:trim? [trim? #t] #:repeat? [repeat? #f])
  (%expect 'string-normalize-spaces [text string?] [space string?])
  (string-join (%string-split text (%separator 'string-normalize-spaces separator) (and repeat? #t) (and trim? #t)) space))

(define-inline (string-replace text old new #:all? [all? #t])
  (%expect 'string-replace [text string?] [old "(or/c string? regexp?)" (or (string? old) (regexp? old))] [new string?])
  (if (if (string? old) (string-contains? text old) (%regexp-matches? old text))
      (%string-replace text old new (and all? #t))
      text))
