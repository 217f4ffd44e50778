#lang racket
;; expect: output
;; Files, submodules, and the forms of `require` and `provide`.
(require "lib/facade.rkt"
         (prefix-in s: (except-in "lib/shapes.rkt" front))
         (rename-in (submod "lib/shapes.rkt" extra) [extra bonus]))
(list (new-circle 1) (s:new-circle 2) made s:made bonus (front '(1)) (text:string-join '("a" "b")))
(match (s:circle 3) [(circle r) r])
(module unused racket/base (displayln "never required"))
(module zoo racket/base
  (provide (struct-out animal) first)
  (struct animal (name [age #:mutable]))
  (define (first x) 'shadowed)
  (module keeper racket/base (provide keeper) (define keeper "Kim"))
  (module* visitor #f (provide private) (define private (first 0))))
(require 'zoo (submod 'zoo keeper) (submod "." zoo visitor))
(list (animal-age (animal 'emu 3)) (first '(1)) keeper private)
(#%declare #:unsafe)
(require (lib "racket/performance-hint"))
(define-inline (second x) 'own)
(second '(1 2))
(begin (define spliced 1) spliced)
(module+ test (require rackunit) (check-equal? 1 2))
(module+ main (define in-main (+ spliced 1)))
(displayln "the body comes before main")
(module+ main in-main)
;;> shapes runs once
;;> (list (circle 1) (circle 2) 2 2 'extra 1 "a b")
;;> 3
;;> '(3 shadowed "Kim" shadowed)
;;> 'own
;;> 1
;;> the body comes before main
;;> 2
