;; Byte strings.

(define-inline (make-bytes size) (make-bytes size 0))

(define-inline (bytes . elements)
  (%expect-each 'bytes elements byte?)
  (list->bytes elements))

(define-inline (bytes->list data)
  (let loop ([index (%size-of-bytes 'bytes->list data)] [items '()])
    (if (> index 0) (loop (- index 1) (cons (bytes-ref data (- index 1)) items)) items)))

(define-inline (%size-of-bytes who data)
  (%expect who [data bytes?])
  (bytes-length data))

(define-inline (%part-of-bytes who data start end)
  (%expect-range who "byte string" data (%size-of-bytes who data) start end)
  (%subbytes data start end))

(define-inline (subbytes data start [end (%size-of-bytes 'subbytes data)]) (%part-of-bytes 'subbytes data start end))
(define-inline (bytes-copy data) (subbytes data 0 (%size-of-bytes 'bytes-copy data)))

(define-inline (%expect-mutable-bytes who value)
  (%expect who [value "(and/c bytes? (not/c immutable?))" (%mutable-bytes? value)]))

(define-inline (bytes-copy! target at source [start 0] [end (%size-of-bytes 'bytes-copy! source)])
  (%expect-mutable-bytes 'bytes-copy! target)
  (%expect 'bytes-copy! [source bytes?])
  (%expect-room 'bytes-copy! "byte string" bytes-length target at source start end)
  (%copy-bytes! target at source start end))

(define-inline (bytes-append . pieces)
  (%expect-each 'bytes-append pieces bytes?)
  (%joined-bytes pieces))

;; Shared, so that the row's own check, which the caller has already made, is not reported again.
(define (%joined-bytes pieces) (%concatenate-bytes pieces))

(define-inline (bytes-append* first . others)
  (apply bytes-append (apply list* first others)))

(define-inline (bytes-join pieces separator)
  (%expect 'bytes-join [pieces list?] [separator bytes?])
  (%expect-each 'bytes-join pieces bytes?)
  (cond
    [(null? pieces) #""]
    [(null? (cdr pieces)) (car pieces)]
    [else (%joined-bytes (add-between pieces separator))]))

(define-inline (bytes=? first . others) (%in-order? 'bytes=? bytes? values equal? first others))
(define-inline (bytes<? first . others) (%in-order? 'bytes<? bytes? values %bytes<? first others))
(define-inline (bytes>? first . others) (%in-order? 'bytes>? bytes? values (λ (a b) (%bytes<? b a)) first others))

(define-inline (%part-of-string who text start end)
  (%expect-range who "string" text (%size-of-string who text) start end)
  (substring text start end))

(define-inline (string->bytes/utf-8 text [instead #f] [start 0] [end (%size-of-string 'string->bytes/utf-8 text)])
  (when instead (%expect 'string->bytes/utf-8 [instead "(or/c byte? #f)" (byte? instead)]))
  (%string->utf-8 (%part-of-string 'string->bytes/utf-8 text start end)))

(define-inline (string-utf-8-length text [start 0] [end (%size-of-string 'string-utf-8-length text)])
  (bytes-length (%string->utf-8 (%part-of-string 'string-utf-8-length text start end))))

(define-inline (bytes->string/utf-8 data [instead #f] [start 0] [end (%size-of-bytes 'bytes->string/utf-8 data)])
  (%expect 'bytes->string/utf-8 [instead "(or/c #f char?)" (or (not instead) (char? instead))])
  (let ([text (%utf-8->string (%part-of-bytes 'bytes->string/utf-8 data start end) instead)])
    (%require "well-formed UTF-8" (or instead text)
              "bytes->string/utf-8: byte string is not a well-formed UTF-8 encoding\n  byte string: ~e" data)
    (%known text text)))

(define-inline (bytes-utf-8-length data [instead #f] [start 0] [end (%size-of-bytes 'bytes-utf-8-length data)])
  (let ([text (%utf-8->string (%part-of-bytes 'bytes-utf-8-length data start end) instead)])
    (and text (string-length text))))

(define-inline (bytes->string/latin-1 data [instead #f] [start 0] [end (%size-of-bytes 'bytes->string/latin-1 data)])
  (when instead (%expect 'bytes->string/latin-1 [instead "(or/c #f char?)" (char? instead)]))
  (%latin-1->string (%part-of-bytes 'bytes->string/latin-1 data start end)))

(define-inline (string->bytes/latin-1 text [instead #f] [start 0] [end (%size-of-string 'string->bytes/latin-1 text)])
  (when instead (%expect 'string->bytes/latin-1 [instead "(or/c byte? #f)" (byte? instead)]))
  (let* ([part (%part-of-string 'string->bytes/latin-1 text start end)] [data (make-bytes (string-length part))])
    (for ([index (in-range (string-length part))])
      (let ([code (char->integer (string-ref part index))])
        (%require "a Latin-1 character" (or (< code 256) instead)
                  "string->bytes/latin-1: string cannot be encoded in Latin-1\n  string: ~e" text)
        (bytes-set! data index (if (< code 256) code instead))))
    data))
