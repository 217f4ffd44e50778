;; Reading from and writing to ports.

(define eof (%eof))
(define-inline (port? value) (or (input-port? value) (output-port? value)))

(define-inline (display value) (display value (current-output-port)))
(define-inline (write value) (write value (current-output-port)))
(define-inline print
  (case-lambda
    [(value) (print value (current-output-port))]
    [(value port depth)
     (%expect 'print [port output-port?] [depth "(or/c 0 1)" (memq depth '(0 1))])
     (if (eq? depth 0) (print value port) (%print-quoted value port))]))

(define-inline (flush-output) (flush-output (current-output-port)))
(define-inline (write-byte byte) (write-byte byte (current-output-port)))

(define-inline (newline [port (current-output-port)])
  (%expect 'newline [port output-port?])
  (display #\newline port))

(define-syntax-rule (%on-a-line who show value port)
  (begin
    (%expect who [port output-port?])
    (show value port)
    (display #\newline port)))

(define-inline (displayln value [port (current-output-port)]) (%on-a-line 'displayln display value port))
(define-inline (writeln value [port (current-output-port)]) (%on-a-line 'writeln write value port))
(define-inline (println value [port (current-output-port)]) (%on-a-line 'println print value port))

(define-inline (write-char character) (write-char character (current-output-port)))

(define-inline write-string
  (case-lambda
    [(text) (write-string text (current-output-port))]
    [(text port)
     (%expect 'write-string [text string?] [port output-port?])
     (display text port)
     (string-length text)]
    [(text port start) (write-string text port start (%size-of-string 'write-string text))]
    [(text port start end) (write-string (%part-of-string 'write-string text start end) port)]))

(define-inline (write-bytes data [port (current-output-port)] [start 0] [end (%size-of-bytes 'write-bytes data)])
  (%expect-range 'write-bytes "byte string" data (%size-of-bytes 'write-bytes data) start end)
  (%expect 'write-bytes [port output-port?])
  (%write-bytes data start end port)
  (- end start))

(define-inline (display-lines items [port (current-output-port)] #:separator [separator "\n"])
  (%expect 'display-lines [items list?] [port output-port?])
  (for-each (λ (item) (display item port) (display separator port)) items))

(define-inline (read) (read (current-input-port)))

(define read-case-sensitive
  (let ([parameter-procedure (case-lambda
                               [() (%case-sensitive?)]
                               [(new) (%undoable 'case (next (%case-sensitive?)) (and new #t)
                                                 (%set-case-sensitive! next))])])
    parameter-procedure))

(define-inline file-position
  (case-lambda
    [(port)
     (%expect 'file-position [port port?])
     (%port-position port)]
    [(port position)
     (%expect 'file-position
              [port port?]
              [position "(or/c exact-nonnegative-integer? eof-object?)" (or (natural? position) (eof-object? position))])
     (%set-port-position! position port)]))

(define-inline (file-position* port)
  (%expect 'file-position* [port port?])
  (%port-position port))

(define-inline (read-char) (read-char (current-input-port)))
(define-inline (port-count-lines! port) (%expect 'port-count-lines! [port port?]))
(define-inline (read-byte) (read-byte (current-input-port)))

(define-inline read-line
  (case-lambda
    [() (read-line (current-input-port))]
    [(port mode)
     (%expect 'read-line [port input-port?])
     (%expect-line-mode 'read-line mode)
     (%read-line mode port)]))

(define-inline (%expect-line-mode who mode)
  (%expect who [mode "(or/c 'linefeed 'return 'return-linefeed 'any 'any-one)"
                     (case mode [(linefeed return return-linefeed any any-one) #t] [else #f])]))

;; Calls `read-one` until the end of the input.
(define-syntax-rule (%read-all read-one)
  (let loop ([items '()])
    (let ([item read-one])
      (if (eof-object? item) (reverse items) (loop (cons item items))))))

(define-inline (read-string count [port (current-input-port)])
  (%expect 'read-string [count exact-nonnegative-integer?] [port input-port?])
  (%unless-text-ended count (%read-string count port)))

(define-inline (%unless-text-ended count text)
  (if (and (= (string-length text) 0) (> count 0)) eof text))

(define-inline (read-bytes count [port (current-input-port)])
  (%expect 'read-bytes [count exact-nonnegative-integer?] [port input-port?])
  (%unless-ended count (%read-bytes count port)))

(define-inline (%unless-ended count data)
  (if (and (= (bytes-length data) 0) (> count 0)) eof data))

(define-inline peek-byte
  (case-lambda
    [() (peek-byte (current-input-port))]
    [(port skip)
     (%expect 'peek-byte [port input-port?] [skip exact-nonnegative-integer?])
     (%peek-byte-at skip port)]))

(define-inline (peek-bytes count skip [port (current-input-port)])
  (%expect 'peek-bytes [count exact-nonnegative-integer?] [skip exact-nonnegative-integer?] [port input-port?])
  (%unless-ended count (%peek-bytes count skip port)))

(define-inline peek-char
  (case-lambda
    [() (peek-char (current-input-port))]
    [(port skip)
     (%expect 'peek-char [port input-port?] [skip exact-nonnegative-integer?])
     (let ([byte (%peek-byte-at skip port)])
       (cond [(eof-object? byte) byte]
             [(< byte 128) (%character-of byte)]
             [else (let ([text (%peek-string 1 skip port)]) (%known (> (string-length text) 0) (string-ref text 0)))]))]))

(define-inline (peek-string count skip [port (current-input-port)])
  (%expect 'peek-string [count exact-nonnegative-integer?] [skip exact-nonnegative-integer?] [port input-port?])
  (%unless-text-ended count (%peek-string count skip port)))

(define-inline (read-bytes-line [port (current-input-port)] [mode 'linefeed])
  (%expect 'read-bytes-line [port input-port?])
  (%expect-line-mode 'read-bytes-line mode)
  (%read-bytes-line mode port))

(define-inline (read-bytes! target [port (current-input-port)] [start 0] [end (%size-of-bytes 'read-bytes! target)])
  (%expect-mutable-bytes 'read-bytes! target)
  (%expect-range 'read-bytes! "byte string" target (bytes-length target) start end)
  (let ([data (read-bytes (- end start) port)])
    (if (bytes? data) (begin (bytes-copy! target start data) (bytes-length data)) data)))

(define-inline (read-string! target [port (current-input-port)] [start 0] [end (%size-of-string 'read-string! target)])
  (%expect-mutable-string 'read-string! target)
  (%expect-range 'read-string! "string" target (string-length target) start end)
  (let ([text (read-string (- end start) port)])
    (if (string? text) (begin (string-copy! target start text) (string-length text)) text)))

(define-inline (%closing-if close? port result)
  (when close? (close-input-port port))
  result)

(define-inline (port->string [port (current-input-port)] #:close? [close? #f])
  (%closing-if close? port (port->string port)))

(define-inline (port->bytes [port (current-input-port)] #:close? [close? #f])
  (%expect 'port->bytes [port input-port?])
  (%closing-if close? port (%read-bytes (most-positive-fixnum) port)))

(define-inline (port->lines [port (current-input-port)] #:line-mode [mode 'any] #:close? [close? #f])
  (%expect 'port->lines [port input-port?])
  (%expect-line-mode 'port->lines mode)
  (%closing-if close? port (%read-all (%read-line mode port))))

(define-inline (port->bytes-lines [port (current-input-port)] #:line-mode [mode 'any] #:close? [close? #f])
  (%expect 'port->bytes-lines [port input-port?])
  (%expect-line-mode 'port->bytes-lines mode)
  (%closing-if close? port (%read-all (%read-bytes-line mode port))))

(define-inline (port->list [read-one read] [port (current-input-port)])
  (%expect 'port->list [read-one procedure?] [port input-port?])
  (%read-all (read-one port)))

(define-inline (copy-port source . targets)
  (%expect 'copy-port [source input-port?])
  (%expect-each 'copy-port targets output-port?)
  (let loop ()
    (let ([data (%read-ready source)])
      (unless (= (bytes-length data) 0)
        (for-each (λ (target) (write-bytes data target)) targets)
        (loop)))))

(define-alias open-output-nowhere open-output-string)
(define-alias open-output-bytes open-output-string)
(define-inline (open-input-string text name) (open-input-string text))
(define-inline (open-input-bytes data name) (open-input-bytes data))
(define-inline (open-output-string name) (open-output-string))

(define-inline (call-with-output-bytes use)
  (%expect 'call-with-output-bytes [use procedure?])
  (let ([port (open-output-string)])
    (use port)
    (get-output-bytes port)))

(define-inline (with-output-to-bytes run)
  (%expect 'with-output-to-bytes [run procedure?])
  (call-with-output-bytes (λ (port) (parameterize ([current-output-port port]) (run)))))

(define-inline (call-with-input-bytes data use)
  (%expect 'call-with-input-bytes [data bytes?] [use procedure?])
  (use (open-input-bytes data)))

(define-inline (call-with-output-string use)
  (%expect 'call-with-output-string [use procedure?])
  (let ([port (open-output-string)])
    (use port)
    (get-output-string port)))

(define-inline (with-output-to-string run)
  (%expect 'with-output-to-string [run procedure?])
  (call-with-output-string (λ (port) (parameterize ([current-output-port port]) (run)))))

(define-inline (call-with-input-string text use)
  (%expect 'call-with-input-string [text string?] [use procedure?])
  (use (open-input-string text)))

(define-inline (with-input-from-string text run)
  (%expect 'with-input-from-string [text string?] [run procedure?])
  (parameterize ([current-input-port (open-input-string text)]) (run)))
