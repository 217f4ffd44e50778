#lang racket
;; Events, and the files that hold them. A trace is one list of events, oldest first.

(provide
 event?
 (contract-out
  [struct tick-event ()]
  [struct stop-event ()]
  [struct draw-event ()]
  [struct key-press ([key string?])]
  [struct mouse-move ([x exact-integer?] [y exact-integer?] [action string?])]
  [read-trace (-> string? (listof event?))]
  [write-trace (-> (listof event?) string? void?)]))

(struct tick-event ())
(struct stop-event ())
(struct draw-event ())
(struct key-press (key))
(struct mouse-move (x y action))

(define (event? value)
  (or (tick-event? value) (stop-event? value) (draw-event? value) (key-press? value) (mouse-move? value)))

(define (event->datum event)
  (cond [(tick-event? event) '(on-tick)]
        [(stop-event? event) '(stop-when)]
        [(draw-event? event) '(to-draw)]
        [(key-press? event) (list 'on-key (key-press-key event))]
        [else (list 'on-mouse (mouse-move-x event) (mouse-move-y event) (mouse-move-action event))]))

(define (datum->event datum)
  (match datum
    [(list 'on-tick) (tick-event)]
    [(list 'stop-when) (stop-event)]
    [(list 'to-draw) (draw-event)]
    [(list 'on-key (? string? key)) (key-press key)]
    [(list 'on-mouse (? exact-integer? x) (? exact-integer? y) (? string? action)) (mouse-move x y action)]
    [_ #f]))

(define (write-trace events path)
  (let ([out (open-output-file path #:exists 'truncate)])
    (display "(" out)
    (for ([event (in-list events)])
      (write (event->datum event) out)
      (display (if (stop-event? event) "\n" " ") out))
    (display ")\n" out)
    (close-output-port out)))

(define (read-trace path)
  (cond [(directory-exists? path) (raise-user-error (format "~a: this is a folder, not a trace" path))]
        [(not (file-exists? path)) (raise-user-error (format "~a: there is no such file" path))]
        [else (parse-trace path (decode path (file->bytes path)))]))

;; UTF-16 is full of NULs, and one stands here for each byte that is not UTF-8.
(define (decode path data)
  (define text (bytes->string/utf-8 data #\nul))
  (when (string-contains? text "\u0000")
    (define in (open-input-string text))
    (let search ([number 1])
      (define line (read-line in 'any))
      (if (or (eof-object? line) (string-contains? line "\u0000"))
          (raise-user-error (format "~a:~a: this is not UTF-8 text; save it as UTF-8" path number))
          (search (add1 number)))))
  text)

(define (parse-trace path text)
  (define in (open-input-string text))
  (define (refuse line cause)
    (raise-user-error (format "~a:~a: ~a" path line cause)))
  (define (refuse-here cause)
    (refuse (line-reached text in) cause))
  (define (read-events events)
    (let ([next (skip-blanks in)])
      (cond [(eof-object? next) (refuse-here "the trace is cut short: its list of events is never closed")]
            [(eqv? next #\)) (read-char in) (reverse events)]
            [(read-event in) => (λ (event) (read-events (cons event events)))]
            [else (refuse (line-of-event text (length events)) (not-an-event (add1 (length events))))])))
  (unless (enter-list in)
    (refuse-here "expected a list of events, starting with `(`"))
  (let ([events (read-events '())])
    (unless (eof-object? (skip-blanks in))
      (refuse-here "there is more after the list of events"))
    events))

(define (not-an-event number)
  (format "event ~a is damaged\n  expected one of: ~a" number
          "(on-tick) (on-key \"left\") (on-mouse 323 173 \"move\") (stop-when) (to-draw)"))

;; The next event, or #f if what comes next is anything else.
(define (read-event in)
  (datum->event (with-handlers ([exn:fail:read? (λ (error) #f)]) (read in))))

;; Passes the opening parenthesis, and any lines such as `#!` and `#reader` that an editor put before it.
(define (enter-list in)
  (case (skip-blanks in)
    [(#\#) (read-line in 'any) (enter-list in)]
    [(#\() (read-char in) #t]
    [else #f]))

;; Passes white space, comments and byte-order marks, and gives the character that follows.
(define (skip-blanks in)
  (let ([next (peek-char in)])
    (cond [(not (char? next)) next]
          [(or (char-whitespace? next) (char=? next #\uFEFF)) (read-char in) (skip-blanks in)]
          [(char=? next #\;) (read-line in 'any) (skip-blanks in)]
          [else next])))

;; The line on which an event starts, found by reading the events before it once more.
(define (line-of-event text index)
  (let ([in (open-input-string text)])
    (enter-list in)
    (for ([earlier (in-range index)])
      (skip-blanks in)
      (read-event in))
    (skip-blanks in)
    (line-reached text in)))

;; The line of `text` that a port over it has come to.
(define (line-reached text in)
  (define (count-lines port) (length (port->lines port)))
  (max 1 (- (add1 (count-lines (open-input-string text))) (max 1 (count-lines in)))))
