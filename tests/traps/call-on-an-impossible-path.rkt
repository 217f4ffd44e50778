#lang racket
;; expect: error application: not a procedure;
;; No float holds this number, so only the constraints show that it is not below itself.
(let* ([numbers '(9007199254740993)] [large (car numbers)])
  ((sort (set->list (set large)) <)))
