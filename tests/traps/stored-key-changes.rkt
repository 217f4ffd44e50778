#lang racket
;; expect: error hash-ref: no value found
;; The key that is asked for is a constant, but the equal one in the table is not.
(define key (string #\a))
(define table (hash key 1))
(define (look asked)
  (when (hash-has-key? table asked)
    (string-set! key 0 #\b)
    (displayln (hash-ref table asked))))
(look "a")
