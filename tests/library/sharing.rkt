#lang racket
;; Which functions give their argument itself, which an immutable value, and which a fresh mutable one.
(require "lib/probe.rkt")

(define text "abc")
(define changing (string-copy "abc"))
(define octets #"abc")
(define row #(1 2 3))

(define (origin value)
  (cond
    [(list? value) (map origin value)]
    [(memq value (list text changing octets row)) 'same]
    [(immutable? value) 'immutable]
    [else 'fresh]))

(define-syntax-rule (origins expression ...) (try (origin expression) ...))
(define-syntax-rule (message expression) (with-handlers ([exn? exn-message]) expression))

(origins (string-trim text) (string-trim changing) (string-trim " a") (string-trim text "x") (string-trim text "abc")
         (string-split text) (string-split text ",") (string-normalize-spaces text) (string-join (list text))
         (string-replace text "x" "y") (string-replace text "a" "a") (string-replace changing "x" "y" #:all? #f)
         (string-append text) (string-copy text) (substring text 0) (string-downcase text) (format "~a" text)
         (string->immutable-string text) (string->immutable-string changing) (symbol->string 'a) (number->string 1)
         (~a text) (~a changing) (~a text text) (~a text #:width 3) (~a text #:width 4) (~a 'a) (~s text) (~.a text)
         (regexp-quote text) (regexp-quote "a.") (regexp-quote text #f) (regexp-replace-quote text)
         (regexp-replace #rx"x" text "y") (regexp-replace* #rx"a" text "a") (regexp-split #rx"x" text)
         (bytes-append octets) (subbytes octets 0) (bytes-join (list octets) #",") (bytes-join '() #",")
         (bytes-join (list octets octets) #",")
         (vector-append row) (vector-copy row) (vector-take row 3) (vector-drop row 0) (vector-sort row <)
         (vector-filter number? row) (vector->immutable-vector row)
         (message (error changing)) (message (error 'who "what")) (message (raise-user-error changing))
         (message (raise-argument-error 'who "what" 1)) (message (car 0)) (message (string-trim 0))
         (message (match 0 [1 1])) (message (format "~a"))
         (current-command-line-arguments)
         (parameterize ([current-command-line-arguments (vector text changing)])
           (vector->list (current-command-line-arguments))))

(try (current-command-line-arguments 1) (current-command-line-arguments (vector 1)))
