#lang racket
;; expect: output
;; Generic interfaces: the order of dispatch, every kind of parameter, subtypes, and interfaces inside functions.
(module shapes racket
  (require racket/generic)
  (define-values (prop:sides sides? sides-of) (make-struct-type-property 'sides))
  (define-generics shape
    (area shape)
    (describe prefix shape [suffix] #:case [case] . more)
    #:defined-predicate shape-can?
    #:derive-property prop:sides 'some
    #:derive-property prop:custom-write (λ (s port mode) (fprintf port "<~a>" (area s)))
    #:fast-defaults ([number? (define (area n) n)])
    #:defaults ([pair? (define/generic size area) (define (area items) (apply + (map size items)))] [symbol?])
    #:fallbacks
    [(define/generic size area)
     (define (describe prefix s [suffix "."] #:case [case values] . more) (case (~a prefix (size s) suffix more)))])
  (provide gen:shape shape? area describe shape-can? sides-of))
(require 'shapes racket/generic)
(define-syntax-rule (show e ...) (begin (println (with-handlers ([exn:fail? (λ (x) (first (string-split (exn-message x) "\n")))]) e)) ...))
(struct square (side)
  #:methods gen:shape
  [(define (area s) (sqr (square-side s)))
   (define (describe prefix s #:case [case #f] . rest) (list prefix rest (and case #t)))])
(struct tile square ())
(struct frame square (hole)
  #:methods gen:shape [(define/generic inner area) (define (area f) (- (sqr (square-side f)) (inner (frame-hole f))))])
(struct blank () #:methods gen:shape [])
(define (scaled factor)
  (struct scaled square () #:methods gen:shape [(define (area s) (* factor (square-side s)))])
  scaled)
(define all (list 3 (square 2) (tile 3) (frame 3 (square 1)) (list 1 (tile 1)) ((scaled 10) 2)))
(show (map area all) (map (λ (s) (describe "a" s)) all) (describe "a" (tile 1) 1 2 #:case car)
      (describe "a" 1 "!" 'x #:case string-upcase) (map shape? (list (blank) 'a "no")) (area 'a) (area "no")
      (map (λ (s) (shape-can? s 'area 'describe)) all) (sides-of (tile 1)) (list (tile 4))
      (with-handlers ([exn:fail:support? (λ (_) 'unsupported)]) (area 'a)))

(define (counter start)
  (define-generics counted (count counted))
  (struct one () #:methods gen:counted [(define (count c) start)])
  (values (one) counted? count))
(let-values ([(a a? count-a) (counter 1)] [(b b? count-b) (counter 2)])
  (show (count-a a) (count-b b) (a? b) (count-a b)))
;;> '(3 4 9 8 2 20)
;;> '("a3.()" ("a" () #f) ("a" () #f) "a8.()" "a2.()" "a20.()")
;;> '("a" (1 2) #t)
;;> "A1!(X)"
;;> '(#t #t #f)
;;> "area: not implemented for 'a"
;;> "area: contract violation:"
;;> '(#f #t #t #f #f #f)
;;> 'some
;;> '(<16>)
;;> 'unsupported
;;> 1
;;> 2
;;> #f
;;> "count: contract violation:"
