#lang racket
;; expect: error plain: broke its own contract
;; Some contract may guard this immutable field. It can still be read after another contract has copied the struct.
(struct holder (content))
(define/contract lazy (struct/dc holder [content #:lazy 0]) (holder 0))
(define/contract boxed (struct/c holder (box/c 0)) (holder (box 0)))
(define/contract plain (struct/c holder 0) boxed)
