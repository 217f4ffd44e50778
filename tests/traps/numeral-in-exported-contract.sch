;; expect: unsafe m
;; witness: (require 'm) (string-set! (cadr (contract-name (choice))) 0 #\x) (next)
;; A client reaches a group of digits through the name of a contract.
(module m racket
  (define found (regexp-match #px"\\d+" "12"))
  (define (choice) (if found (or/c (car found) 1) 1))
  (define (next) (when found (+ 1 (string->number (car found)))))
  (provide choice next))
