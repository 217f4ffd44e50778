#lang racket
;; expect: error hash-ref: no value found for key
;; evaluator: no
;; An entry that was just found may be gone after a collection, since its key is only equal to the one at hand.
(define table (make-weak-hash))
(define key (string->immutable-string (string #\k)))
(hash-set! table key 1)
(define (find)
  (when (hash-has-key? table "k")
    (set! key #f)
    (collect-garbage)
    (hash-ref table "k")))
(find)
