#lang racket
;; Moving about in ports, lines of bytes, and the state of a pseudo-random generator.
(require "lib/probe.rkt")

(define (read-at position)
  (let ([port (open-input-string "λbc")])
    (read-char port)
    (peek-char port)
    (let ([before (file-position port)])
      (file-position port position)
      (list before (file-position port) (port->bytes port) (file-position* port)))))

(define (write-at position)
  (let ([port (open-output-bytes)])
    (display "λbc" port)
    (file-position port position)
    (write-bytes #"XYZ" port 1)
    (list (file-position port) (get-output-bytes port))))

(probe (read-at write-at) (list 0 3 4 6 eof -1))
(try (file-position 1) (let ([port (open-input-string "a")]) (close-input-port port) (file-position port)))

(define (lines-in mode) (port->bytes-lines (open-input-bytes #"a\rb\r\n\377\n\nd") #:line-mode mode))
(probe (lines-in) '(linefeed return return-linefeed any any-one))
(try (for/list ([line (in-bytes-lines (open-input-bytes #"a\r\nb\n"))]) line) (read-bytes-line (open-input-bytes #"a\rb") 'any))
(probe (peek-bytes) '(0 2 9) '(0 2 9) (list (open-input-bytes #"abc")))

(define (draws state)
  (let ([generator (vector->pseudo-random-generator state)])
    (list (random 1000000 generator) (random generator) (pseudo-random-generator->vector generator))))

(probe (pseudo-random-generator-vector? draws)
       (list #(1 2 3 4 5 6) #(4294967086 0 0 0 0 4294944442) #(4294967087 0 0 1 1 1) #(1 1 1 4294944443 0 0) #(0 0 0 1 1 1)
             #(1 1 1 0 0 0) #(1 2 3) #(1 2 3 4 5 6.0) '(1 2 3 4 5 6)))

(random-seed 7)
(define saved (pseudo-random-generator->vector (current-pseudo-random-generator)))
(define first-draws (list (random 100) (random 100)))
(vector->pseudo-random-generator! (current-pseudo-random-generator) saved)
(list saved first-draws (random 100) (random 100))
