#lang racket
;; expect: refused this option of `struct/contract`
(struct/contract point ([x real?] [(label #:auto) any/c]))
