#lang s-exp "lib/counting-language.rkt"
;; expect: output
;; A language gives its own meaning to modules, literals and unbound names.
(define price 3)
(list price "text" unknown '4)
;;> '(300 "text" unknown 4)
;;> 2
