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

;; ASCII is told apart without a call.
(define-syntax-rule (%within? low code high) (and (<= low code) (<= code high)))

(define-syntax-rule (%classify who character (code) ascii-test other-test)
  (begin
    (%expect who [character char?])
    (let ([code (char->integer character)])
      (if (< code 128) ascii-test (other-test character)))))

(define-inline (char-alphabetic? character)
  (%classify 'char-alphabetic? character (code) (%within? 97 (bitwise-ior code 32) 122) %alphabetic?))
(define-inline (char-numeric? character) (%classify 'char-numeric? character (code) (%within? 48 code 57) %numeric?))
(define-inline (char-upper-case? character)
  (%classify 'char-upper-case? character (code) (%within? 65 code 90) %upper-case?))
(define-inline (char-lower-case? character)
  (%classify 'char-lower-case? character (code) (%within? 97 code 122) %lower-case?))
(define-inline (char-whitespace? character)
  (%classify 'char-whitespace? character (code) (or (= code 32) (%within? 9 code 13)) %whitespace?))

(define-syntax-rule (%recased who character first letters other-case)
  (%classify who character (code)
             (if (%within? first code (+ first 25)) (string-ref letters (- code first)) character)
             other-case))

(define-inline (char-upcase character) (%recased 'char-upcase character 97 "ABCDEFGHIJKLMNOPQRSTUVWXYZ" %upcase))
(define-inline (char-downcase character) (%recased 'char-downcase character 65 "abcdefghijklmnopqrstuvwxyz" %downcase))
(define-inline (char-foldcase character) (%recased 'char-foldcase character 65 "abcdefghijklmnopqrstuvwxyz" %foldcase))

(define-inline (%in-category? who character categories)
  (%expect who [character char?])
  (and (memq (char-general-category character) categories) #t))

(define-inline (char-title-case? character) (%in-category? 'char-title-case? character '(lt)))

;; The literal has the initial of the general category of each character from `!` to `~`.
(define-syntax-rule (%in-class? who character class)
  (%classify who character (code)
             (and (%within? 33 code 126)
                  (char=? class (string-ref
                                 "PPPSPPPPPPSPPPPNNNNNNNNNNPPSSSPPLLLLLLLLLLLLLLLLLLLLLLLLLLPPPSPSLLLLLLLLLLLLLLLLLLLLLLLLLLPSPS"
                                 (- code 33))))
             (λ (other) (%of-class? other class))))

(define-inline (char-symbolic? character) (%in-class? 'char-symbolic? character #\S))
(define-inline (char-punctuation? character) (%in-class? 'char-punctuation? character #\P))
(define-inline (char-iso-control? character) (%in-category? 'char-iso-control? character '(cc)))

(define-inline (char-titlecase character)
  (%expect 'char-titlecase [character char?])
  (let ([capital (char-upcase character)])
    ;; Each of these capitals is two letters in one, and its title case comes right after it.
    (case capital [(#\u1C4) #\u1C5] [(#\u1C7) #\u1C8] [(#\u1CA) #\u1CB] [(#\u1F1) #\u1F2] [else capital])))

(define-inline (char-utf-8-length character)
  (%expect 'char-utf-8-length [character char?])
  (let ([code (char->integer character)])
    (cond [(< code #x80) 1] [(< code #x800) 2] [(< code #x10000) 3] [else 4])))

(define-inline (keyword->immutable-string name)
  (%expect 'keyword->immutable-string [name keyword?])
  (string->immutable-string (keyword->string name)))

(define-inline (symbol<? first . others) (%in-order? 'symbol<? symbol? values %name<? first others))
(define-inline (keyword<? first . others) (%in-order? 'keyword<? keyword? values %name<? first others))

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
