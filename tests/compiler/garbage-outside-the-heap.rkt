#lang racket
;; Dead symbols and string ports are collected, and a symbol that is alive stays the one of its name.
;; expect: output
;; stdin: 600000
;; env: SCVC_HEAP_MB=16
;;> '(#t #t #t #t)
;;> 100000000

(define count (read))
(define (name number) (string->symbol (number->string number)))
(define (long-name) (string->symbol (make-string count #\a)))
(define (keyword) (string->keyword (number->string count)))

(define long (long-name))
(define early-keyword (keyword))
(define kept
  (for*/list ([number (in-range count)] [symbol (in-value (name number))] #:when (zero? (modulo number 1000)))
    symbol))
(collect-garbage)
(list (for/and ([symbol (in-list kept)] [number (in-range 0 count 1000)]) (eq? symbol (name number)))
      (eq? (name 7) '|7|)
      (eq? long (long-name))
      (eq? early-keyword (keyword)))

(define line (make-string 1000 #\a))
(for/sum ([turn (in-range 200)])
  (define port (open-output-string))
  (for/sum ([part (in-range 500)]) (write-string line port)))
