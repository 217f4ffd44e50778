;; Characters, symbols and keywords.

(define-inline (integer->char code)
  (%expect 'integer->char
           [code "valid-unicode-scalar-value?" (and (natural? code) (or (< code #xD800) (<= #xE000 code #x10FFFF)))])
  (%character-of code))

;; Shared, so that the row's own check, which the caller has already made, is not reported again.
(define (%character-of code)
  (%integer->char code))

(define-inline (char=? only) (char=? only only))
(define-inline (char<=? only) (char<=? only only))
(define-inline (char>=? only) (char>=? only only))
(define-inline (char<? only) (not (char<? only only)))
(define-inline (char>? only) (not (char>? only only)))

;; Whether `ordered?` holds between the keys of each two neighbours, all of which must be `kind?`.
(define-syntax-rule (%in-order? who kind? key-of ordered? first others)
  (begin
    (%expect who [first kind?])
    (%expect-each who others kind?)
    (let loop ([previous (key-of first)] [rest others])
      (or (not (pair? rest))
          (let ([next (key-of (car rest))])
            (and (ordered? previous next) (loop next (cdr rest))))))))

(define-inline (char-ci=? first . others) (%in-order? 'char-ci=? char? char-foldcase char=? first others))
(define-inline (char-ci<? first . others) (%in-order? 'char-ci<? char? char-foldcase char<? first others))
(define-inline (char-ci>? first . others) (%in-order? 'char-ci>? char? char-foldcase char>? first others))
(define-inline (char-ci<=? first . others) (%in-order? 'char-ci<=? char? char-foldcase char<=? first others))
(define-inline (char-ci>=? first . others) (%in-order? 'char-ci>=? char? char-foldcase char>=? first others))

(define-inline (symbol<? first . others) (%in-order? 'symbol<? symbol? symbol->string string<? first others))
(define-inline (keyword<? first . others) (%in-order? 'keyword<? keyword? keyword->string string<? first others))

(define-inline (symbol=? a b)
  (%expect 'symbol=? [a symbol?] [b symbol?])
  (eq? a b))

(define-inline (symbol->immutable-string name)
  (%expect 'symbol->immutable-string [name symbol?])
  (string->immutable-string (symbol->string name)))

(define-inline (symbol-interned? name)
  (%expect 'symbol-interned? [name symbol?])
  (eq? name (string->symbol (symbol->string name))))

(define %symbols-made 0)

(define-inline (gensym [prefix "g"])
  (%expect 'gensym [prefix "(or/c symbol? string?)" (or (symbol? prefix) (string? prefix))])
  (%fresh-symbol prefix))

(define (%fresh-symbol prefix)
  (set! %symbols-made (+ %symbols-made 1))
  (string->uninterned-symbol (string-append (%display-string prefix) (number->string %symbols-made))))
