#lang racket
(require "lib/probe.rkt" racket/symbol racket/keyword)

(define characters (append (string->list "aZ5 \n\t-+λΣßǆ½\u0000\u00A0\U1F600") '("a")))
(define-syntax-rule (strings) (list "" "abc" (string-copy "aBd") "Straße ΣΑΣΑ it's" 'abc))
(define-syntax-rule (byte-strings) (list #"" #"abc" (bytes 206 187 255) "abc"))
(define counts '(0 1 3 4 -1))
(define ((after f) target . arguments) (apply f target arguments) target)

(probe (char? char->integer char-alphabetic? char-numeric? char-whitespace? char-blank? char-upper-case?
        char-lower-case? char-title-case? char-graphic? char-symbolic? char-punctuation? char-iso-control?
        char-upcase char-downcase char-foldcase char-titlecase char-general-category char-utf-8-length string)
       characters)
(probe (integer->char) '(0 955 55295 55296 1114111 1114112 -1 a))
(probe (char=? char<? char<=? char>? char>=? char-ci=? char-ci<? char-ci<=? char-ci>? char-ci>=?) '(#\a #\B 1) '(#\a #\A #\b 1))
(probe (string? non-empty-string? string-length string->list string-copy string->immutable-string string->symbol
        string->uninterned-symbol string->keyword string-upcase string-downcase string-foldcase string-titlecase
        string-append string-append-immutable string->bytes/utf-8 string->bytes/latin-1 string-utf-8-length string<?)
       (strings))
(probe (string=? string<? string<=? string>? string>=? string-ci=? string-ci<? string-ci<=? string-ci>? string-ci>=?
        string-append string-prefix? string-suffix? string-contains?)
       '("" "ab" "ABC" a) '("" "b" "abc" "ab" a))
(probe (string-ref substring) (strings) counts)
(probe (substring) '("abc") counts counts)
(probe ((after string-set!)) (strings) counts '(#\x 1))
(probe ((after string-fill!)) (strings) '(#\x 1))
(probe ((after string-copy!)) (list (make-string 3 #\-) "abc") counts '("" "xy" a))
(probe (make-string make-bytes) counts)
(probe (make-string make-bytes) counts '(#\x 65 256))
(probe/values (build-string) counts (list (λ (i) (integer->char (+ i 97))) add1))
(probe/values (list->string list->bytes string-join string-append* bytes-append*) '(() (#\a #\b) (1 2) ("a" "b") (#"a" #"b") a))
(probe (symbol? keyword? symbol->string symbol->immutable-string symbol-interned? keyword->string keyword->immutable-string)
       '(a |A b| #:k "a"))
(probe (symbol<? symbol=? keyword<?) '(a b #:a) '(a b #:b))
(probe/values (bytes->list) (byte-strings))
(probe (bytes? bytes-length bytes-copy bytes->string/utf-8 bytes->string/latin-1 bytes-utf-8-length) (byte-strings))
(probe (bytes-append bytes=? bytes<? bytes>?) (byte-strings) (byte-strings))
(probe (bytes-ref subbytes) (byte-strings) counts)
(probe/values ((after bytes-set!)) (byte-strings) counts '(7 256))
(probe ((after bytes-fill!)) (byte-strings) '(7 256))
(probe ((after bytes-copy!)) (list (bytes 1 2 3)) counts (byte-strings))
(try (bytes 1 2) (bytes 256) (bytes-join '(#"a" #"b") #", ") (bytes->string/utf-8 (bytes 97 255) #\?)
     (string-join '("a" "b" "c") ", " #:before-first "<" #:before-last " and " #:after-last ">")
     (symbol? (gensym)) (eq? (gensym 'a) (gensym 'a)) (symbol-interned? (gensym "a")) (gensym 1) (string))
(try (for/list ([test (list char-alphabetic? char-numeric? char-whitespace? char-upper-case? char-lower-case?
                            char-punctuation? char-symbolic?)])
       (list->string (filter test (build-list 192 integer->char))))
     (let ([data (bytes 1 2 3 4)]) (bytes-copy! data 1 data 0 3) data)
     (let ([data (bytes 1 2 3 4)]) (bytes-copy! data 0 data 1) data))

(define cased '("" "a" "B" "ab" "Aß" "aSS" "ASt" "_" "éA" "Éb"))
(probe (string-ci<? string-ci=? string-ci>=?) cased cased)
(try (list->string (filter char-punctuation? (build-list 200 integer->char)))
     (list->string (filter char-symbolic? (build-list 200 integer->char))))
