#lang racket
;; Reading, printing and control.
(require "lib/timing.rkt" json racket/generator)

(time-cases size
            ([numbers (scattered size)]
             [words (map (λ (n) (format "w~a" n)) numbers)]
             [rows (map (λ (n w) (list n w (string->symbol w))) numbers words)]
             [text (string-join words "\n")]
             [data (string->bytes/utf-8 text)]
             [written (format "~s" rows)]
             [records (map (λ (n w) (hasheq 'id n 'name w)) numbers words)]
             [encoded (jsexpr->string records)]
             [setting (make-parameter 0)]
             [input (λ () (open-input-bytes data))]
             [writing call-with-output-string])
  (port->lines (input))
  (port->string (input))
  (port->bytes (input))
  (port->bytes-lines (input))
  (port->list read-char (input))
  (port->list read-byte (input))
  (port->list read-line (input))
  (read-string size (input))
  (read-bytes size (input))
  (peek-string size 0 (input))
  (let ((in (input))) (each n numbers (peek-char in 1)))
  (let ((in (input))) (each n numbers (regexp-match #rx"[0-9]+" in)))
  (read (open-input-string written))
  (each w words (open-input-string w))
  (writing (λ (out) (copy-port (input) out)))
  (writing (λ (out) (each n numbers (write-char #\a out))))
  (writing (λ (out) (each w words (write-string w out))))
  (writing (λ (out) (write-string text out)))
  (writing (λ (out) (each n numbers (displayln n out))))
  (writing (λ (out) (each w words (write w out))))
  (writing (λ (out) (each n numbers (fprintf out "~a: ~s~n" n n))))
  (writing (λ (out) (write rows out)))
  (writing (λ (out) (print rows out)))
  (pretty-format rows)
  (each w words (with-output-to-string (λ () (display w))))
  (each n numbers (format "item ~a" n))
  (each n numbers (~a n))
  (each w words (~a w #:min-width 12))
  (jsexpr->string records)
  (string->jsexpr encoded)
  (each n numbers (parameterize ((setting n)) (setting)))
  (each n numbers (let/ec k (k n)))
  (each n numbers (call/cc (λ (k) (k n))))
  (each n numbers (with-handlers ((number? values)) (raise n)))
  (each n numbers (with-handlers ((exn:fail? values)) (error "no" n)))
  (each n numbers (dynamic-wind void (λ () n) void))
  (each n numbers (force (delay n)))
  (each n numbers ((curry + n) 1))
  (each n numbers ((compose add1 abs) n))
  (for/sum ((n (in-generator (for-each yield numbers)))) n))
