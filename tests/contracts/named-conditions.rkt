#lang racket
;; expect: output
;; evaluator: no
;; A condition's name, and the predicate of a `struct` clause, show in the message.
(module points racket
  (struct point (x))
  (provide (contract-out (struct point ([x real?])))))
(require 'points)
(define/contract (halve n)
  (->i ([n real?]) #:pre/name (n) "n must be small" (< n 50) [r real?] #:post/name () "never" #f)
  (/ n 2))
(for ([run (list (λ () (halve 90)) (λ () (halve 2)) (λ () (point-x 1)))])
  (with-handlers ([exn:fail? (λ (e) (display (car (string-split (exn-message e) "  in:"))))])
    (run)))
;;> halve: contract violation;
;;>  n must be small
;;>       n: 90
;;> halve: broke its own contract;
;;>  never
;;> point-x: contract violation
;;>   expected: point?
;;>   given: 1
