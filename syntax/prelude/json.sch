;; `json`: writing values as JSON, and reading them back.

(define json-null (make-parameter 'null))

(define-inline (jsexpr? value #:null [nothing (json-null)]) (%jsexpr? value nothing))

(define (%json-number? value)
  (or (exact-integer? value) (and (flonum? value) (rational? value))))

(define (%jsexpr? value nothing)
  (cond
    [(or (%json-number? value) (boolean? value) (string? value) (eq? value nothing)) #t]
    [(list? value) (andmap (λ (item) (%jsexpr? item nothing)) value)]
    [(hash? value) (andmap (λ (entry) (and (symbol? (car entry)) (%jsexpr? (cdr entry) nothing))) (hash->list value))]
    [else #f]))

(define-inline (%write-json who value port nothing encoding)
  (%expect who [port output-port?] [encoding "(or/c 'control 'all)" (memq encoding '(control all))])
  (let ([fault (%write-json-value value port nothing (eq? encoding 'all))])
    (%require "jsexpr?" (not (pair? fault)) "~a: expected argument of type <~a>; given: ~e" who (car fault) (cdr fault))
    port))

(define-inline (write-json value [port (current-output-port)] #:null [nothing (json-null)] #:encode [encoding 'control])
  (void (%write-json 'write-json value port nothing encoding)))

(define-inline (jsexpr->string value #:null [nothing (json-null)] #:encode [encoding 'control])
  (get-output-string (%write-json 'jsexpr->string value (open-output-string) nothing encoding)))

(define-inline (jsexpr->bytes value #:null [nothing (json-null)] #:encode [encoding 'control])
  (get-output-bytes (%write-json 'jsexpr->bytes value (open-output-string) nothing encoding)))

;; Gives false, or else stops at the first part that JSON cannot hold, and gives what was expected and that part.
(define (%write-json-value value port nothing ascii-only?)
  (define (put text) (display text port) #f)
  (define (put-all opener items put-item closer)
    (or (put opener)
        (and (pair? items) (or (put-item (car items)) (ormap (λ (item) (or (put ",") (put-item item))) (cdr items))))
        (put closer)))
  (define (put-entry entry)
    (if (symbol? (car entry))
        (or (put-value (symbol->string (car entry))) (put ":") (put-value (cdr entry)))
        (cons "legal JSON key value" (car entry))))
  (define (put-value value)
    (cond
      [(%json-number? value) (put value)]
      [(boolean? value) (put (if value "true" "false"))]
      [(eq? value nothing) (put "null")]
      [(string? value)
       (put "\"")
       (for ([character (in-string value)]) (put (%json-spelling character ascii-only?)))
       (put "\"")]
      [(list? value) (put-all "[" value put-value "]")]
      [(hash? value) (put-all "{" (hash-map value (λ (key value) (cons key value)) #t) put-entry "}")]
      [else (cons "legal JSON value" value)]))
  (put-value value))

;; Each character that has a short escape, and the letter after the backslash.
(define %json-escapes
  '((#\" . #\") (#\\ . #\\) (#\backspace . #\b) (#\page . #\f) (#\newline . #\n) (#\return . #\r) (#\tab . #\t)))

(define (%json-spelling character ascii-only?)
  (define (unit code) (string-append "\\u" (substring (number->string (+ #x10000 code) 16) 1)))
  (let ([code (char->integer character)] [escape (assv character %json-escapes)])
    (cond
      [escape (string #\\ (cdr escape))]
      [(or (<= 32 code 126) (and (> code 127) (not ascii-only?))) character]
      [(< code #x10000) (unit code)]
      [else (string-append (unit (+ #xD7C0 (quotient code 1024))) (unit (+ #xDC00 (remainder code 1024))))])))

(define-inline (read-json [port (current-input-port)] #:null [nothing (json-null)])
  (%expect 'read-json [port input-port?])
  (%read-json 'read-json port nothing (%place)))

(define-inline (string->jsexpr text #:null [nothing (json-null)])
  (%expect 'string->jsexpr [text string?])
  (%read-json 'string->jsexpr (open-input-string text) nothing (%place)))

(define-inline (bytes->jsexpr data #:null [nothing (json-null)])
  (%expect 'bytes->jsexpr [data bytes?])
  (%read-json 'bytes->jsexpr (open-input-bytes data) nothing (%place)))

;; Reads one value, and leaves what follows it in the port.
(define (%read-json who port nothing place)
  (define (fail template . arguments)
    (%raise-with exn:fail:read (format "~a: ~a" who (%format who template arguments)) place))
  (define (bad-input seen)
    (let* ([ahead (peek-bytes 255 0 port)]
           [input (bytes-append (string->bytes/utf-8 seen) (if (bytes? ahead) ahead #""))])
      (if (equal? input #"") (fail "unexpected end-of-file") (fail "bad input starting ~e" input))))
  (define (peek-token)
    (let ([next (peek-char port)])
      (cond
        [(memv next '(#\space #\tab #\newline #\return)) (read-char port) (peek-token)]
        [(and (char? next) (char-whitespace? next))
         (fail "found whitespace that is not allowed by the JSON specification\n  char: ~s" next)]
        [else next])))
  (define (skip? token) (and (eqv? (peek-token) token) (read-char port)))
  (define (read-items what read-item closer)
    (let loop ([items (if (eqv? (peek-token) closer) '() (list (read-item)))])
      (cond
        [(skip? closer) (reverse items)]
        [(skip? #\,) (loop (cons (read-item) items))]
        [else (fail "error while parsing a json ~a" what)])))
  (define (read-entry)
    (let ([key (read-value)])
      (cond
        [(not (string? key)) (fail "non-string value used for json object key")]
        [(skip? #\:) (cons (string->symbol key) (read-value))]
        [(eof-object? (peek-char port)) (fail "unexpected end-of-file while parsing a json object pair")]
        [else (fail "error while parsing a json object pair")])))
  (define (read-word word value)
    (let ([seen (list->string (%read-while port %json-word-character?))])
      (if (string=? seen word) value (bad-input seen))))
  (define (read-value)
    (case (peek-token)
      [(#\t) (read-word "true" #t)]
      [(#\f) (read-word "false" #f)]
      [(#\n) (read-word "null" nothing)]
      [(#\- #\0 #\1 #\2 #\3 #\4 #\5 #\6 #\7 #\8 #\9) (%read-json-number port bad-input)]
      [(#\") (read-char port) (%read-json-string port fail)]
      [(#\[) (read-char port) (read-items 'array read-value #\])]
      [(#\{) (read-char port) (make-immutable-hasheq (read-items 'object read-entry #\}))]
      [else (bad-input "")]))
  (if (eof-object? (peek-token)) (read-char port) (read-value)))

(define (%read-while port wanted?)
  (let ([next (peek-char port)])
    (if (and (char? next) (wanted? next)) (cons (read-char port) (%read-while port wanted?)) '())))

(define (%json-digit? character) (char<=? #\0 character #\9))

(define (%json-word-character? character)
  (or (char<=? #\a character #\z) (char<=? #\A character #\Z) (%json-digit? character) (char=? character #\_)))

(define (%read-json-number port bad-input)
  (define (one-of characters text)
    (and (memv (peek-char port) characters) (string-append text (string (read-char port)))))
  (define (digits text)
    (let ([found (%read-while port %json-digit?)])
      (if (pair? found) (string-append text (list->string found)) (bad-input text))))
  (let* ([text (or (one-of '(#\-) "") "")]
         [text (or (one-of '(#\0) text) (digits text))]
         [text (cond [(one-of '(#\.) text) => digits] [else text])]
         [text (cond [(one-of '(#\e #\E) text) => (λ (text) (digits (or (one-of '(#\+ #\-) text) text)))] [else text])]
         [number (string->number text)])
    ;; Racket works the number out exactly, so only a zero that comes of rounding keeps its sign.
    (if (and (eqv? number -0.0) (not (regexp-match? #rx"^[^eE]*[1-9]" text))) 0.0 number)))

(define (%read-json-string port fail)
  (let loop ([plain '()])
    (let ([byte (peek-byte port)])
      (cond
        [(eqv? byte (char->integer #\")) (read-byte port) (list->string (reverse plain))]
        [(and (byte? byte) (< byte 128) (not (= byte (char->integer #\\)))) (loop (cons (read-char port) plain))]
        [else (%finish-json-string (list->string (reverse plain)) port fail)]))))

;; Goes by bytes, so that text which is not UTF-8 is an error.
(define (%finish-json-string start port fail)
  (define text (open-output-string))
  (define (read-unit)
    (let ([digits (read-string 4 port)])
      (if (and (string? digits) (regexp-match? #px"^[[:xdigit:]]{4}$" digits))
          (string->number digits 16)
          (fail "bad \\u escape ~e" (if (string? digits) (string->bytes/utf-8 digits) #"")))))
  (define (read-code-point)
    (let ([high (read-unit)])
      (cond
        [(not (<= #xD800 high #xDFFF)) high]
        [(not (equal? (read-string 2 port) "\\u")) (fail "bad string \\u escape, missing second half of a UTF-16 pair")]
        [else (let ([low (read-unit)])
                (if (and (< high #xDC00) (<= #xDC00 low #xDFFF))
                    (+ (* (- high #xD7C0) 1024) (- low #xDC00))
                    (fail "bad string \\u escape, bad second half of a UTF-16 pair")))])))
  (define (read-escape letter)
    (cond
      [(eqv? letter #\/) letter]
      [(eqv? letter #\u) (integer->char (read-code-point))]
      [(findf (λ (escape) (eqv? (cdr escape) letter)) %json-escapes) => car]
      [else (fail "bad string escape: \"~a\"" letter)]))
  (display start text)
  (let loop ()
    (let ([byte (read-byte port)])
      (cond
        [(eof-object? byte) (fail "unterminated string")]
        [(= byte (char->integer #\\)) (display (read-escape (read-char port)) text) (loop)]
        [(not (= byte (char->integer #\"))) (write-byte byte text) (loop)]
        [(bytes-utf-8-length (get-output-bytes text)) (get-output-string text)]
        [else (fail "UTF-8 decoding error in ~e" (get-output-bytes text))]))))
