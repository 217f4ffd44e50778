#lang racket
;; expect: output
;; Properties that are found by the type and in its descriptor, with guards, inheritance and supers.
(define-syntax-rule (show e ...) (begin (println (with-handlers ([exn:fail? exn-message]) e)) ...))
(define-values (prop:legs legs? legs-of) (make-struct-type-property 'legs))
(define-values (prop:first first? first-of)
  (make-struct-type-property 'first (λ (index info) (λ (self) (list (car info) (cadr info) ((fourth info) self index))))))
(define-values (prop:pairs pairs? pairs-of)
  (make-struct-type-property 'pairs #f (list (cons prop:legs (λ (pairs) (* 2 pairs))))))

(struct animal (name [age #:mutable]) #:property prop:legs 4 #:property prop:first (struct-field-index age))
(struct dog animal ())
(struct bird animal (wings) #:property prop:legs 2)
(struct ant animal () #:property prop:pairs 3)
(struct queen ant ())
(struct failed exn:fail () #:property prop:legs #f)
(define zoo (list (animal 'a 1) (dog 'd 2) (bird 'b 3 2) (ant 'n 4) (queen 'q 5) (failed "x" (current-continuation-marks)) 7))
(show (map legs? zoo) (map (λ (one) (legs-of one 'none)) zoo) (map pairs? zoo) ((first-of (third zoo)) (third zoo))
      (legs-of 7) (legs-of struct:bird) (legs? struct:exn) (pairs-of struct:queen) (legs-of 7 (λ () 'called)))

;; Each run of a form makes a type of its own.
(define (species legs)
  (struct creature dog (mood) #:mutable #:property prop:legs legs)
  (struct young creature ())
  (values creature young creature? creature-mood))
(define-values (spider baby-spider spider? spider-mood) (species 8))
(define-values (snake baby-snake snake? snake-mood) (species 0))
(show (map legs-of (list (spider 's 1 'calm) (baby-snake 't 1 'wild)))
      (map spider? (list (spider 1 2 3) (baby-spider 1 2 3) (snake 1 2 3) (baby-snake 1 2 3) (dog 1 2)))
      (spider-mood (baby-spider 1 2 'shy)) (dog? (snake 1 2 3))
      (with-handlers ([exn:fail:contract? (λ (_) 'refused)]) (spider-mood (snake 1 2 3))))
(define (watched n)
  (struct gauge (level))
  (gauge-level (chaperone-struct (gauge n) gauge-level (λ (self level) (println level) level))))
(map watched '(1 2))
(define (point) (struct point (x) #:transparent) point)
(let ([one (point)] [other (point)])
  (show (one 1) (equal? (one 1) (one 1)) (equal? (one 1) (other 1)) (hash-ref (hash (one 1) 'found) (one 1))))

;; Types that are computed, under a declared one and over it.
(struct base (a [b #:auto #:mutable]) #:transparent #:auto-value 'unset #:guard (λ (a name) (list name a)))
(define-values (struct:mid make-mid mid? mid-ref mid-set!)
  (make-struct-type 'mid struct:base 2 1 0 (list (cons prop:legs 6)) #f #f '(0) (λ (a c d name) (values a (- c) d))))
(struct top (e) #:super struct:mid #:transparent #:mutable)
(struct renamed (x) #:reflection-name 'other #:inspector (make-inspector))
(define-values (struct:shut make-shut shut? shut-ref shut-set!) (make-struct-type 'shut #f 1 0))
(define one (top 1 2 3 4))
((make-struct-field-mutator mid-set! 1 'd) one 'three)
(set-top-e! one 'four)
(set-base-b! one 'set)
(show (base 1) (make-mid 1 2 3) one (map (λ (is?) (is? one)) (list base? mid? top? shut?)) (legs-of one)
      ((make-struct-field-accessor mid-ref 0 'c) one) (match one [(top e) e]) (procedure-arity make-mid)
      (equal? (make-mid 1 2 3) (make-mid 1 2 3)) (equal? (make-shut 1) (make-shut 1)) (make-shut 1) (renamed 1)
      (mid-set! one 0 1) (shut-ref one 0) (struct->vector one) (struct->vector (make-shut 1)) (struct? (dog 1 2))
      (struct->vector (base 1)) (struct-type? struct:base) (object-name one))

(struct named (x) #:name Named #:constructor-name new-named)
(struct sub Named ())
(struct plain (x) #:omit-define-syntaxes #:transparent)
(show (match (sub 1) [(Named x) x]) (named? (new-named 1)) (map plain '(1)))

;; A macro's code has properties too.
(begin-for-syntax
  (define-values (prop:text text? text-of) (make-struct-type-property 'text))
  (struct word (n) #:property prop:text "word" #:transparent))
(define-syntax (described stx) (datum->syntax stx (format "~a ~a ~a" (text-of (word 1)) (text? 1) (struct->vector (word 1)))))
(described)
(require (for-syntax racket/struct-info))
(begin-for-syntax
  (struct both (in-patterns in-expressions) #:property prop:match-expander 0 #:property prop:procedure 1)
  (struct counter (cell) #:property prop:set!-transformer
    (λ (self stx) (syntax-case stx () [(_ _ new) #`(set-box! #,(counter-cell self) new)] [_ #`(unbox #,(counter-cell self))])))
  (struct scale (by) #:property prop:procedure (λ (self n) (* n (scale-by self))))
  (struct alias (of) #:property prop:struct-info (λ (self) (extract-struct-info (syntax-local-value (alias-of self))))))
(define-syntax pair (both (syntax-rules () [(_ a b) (cons a b)]) (λ (stx) #`(cons #,((scale 3) 2) #,(procedure? (scale 1))))))
(define cell (box 0))
(define-syntax count (counter #'cell))
(define-syntax beast (alias #'animal))
(set! count 5)
(list (match (pair) [(pair a b) (list b a)]) count (match (dog 'rex 3) [(beast name _) name]))
;;> '(#t #t #t #t #t #t #f)
;;> '(4 4 2 6 6 #f none)
;;> '(#f #f #f #t #t #f #f)
;;> '(animal 2 3)
;;> "legs-accessor: contract violation\n  expected: legs?\n  given: 7"
;;> 2
;;> #f
;;> 3
;;> 'called
;;> '(8 0)
;;> '(#t #t #f #f #f)
;;> 'shy
;;> #t
;;> 'refused
;;> 1
;;> 2
;;> '(1 2)
;;> (point 1)
;;> #t
;;> #f
;;> 'found
;;> (base '(base 1) 'unset)
;;> (mid '(mid 1) 'unset -2 3 0)
;;> (top '(top 1) 'set -2 'three 0 'four)
;;> '(#t #t #t #f)
;;> 6
;;> -2
;;> 'four
;;> 3
;;> #t
;;> #f
;;> #<shut>
;;> (other 1)
;;> "mid-set!: cannot modify value of immutable field in structure\n  structure: (top '(top 1) 'set -2 'three 0 'four)\n  field index: 0"
;;> "shut-ref: contract violation\n  expected: shut?\n  given: (top '(top 1) 'set -2 'three 0 'four)"
;;> '#(struct:top (top 1) set -2 three 0 four)
;;> '#(struct:shut ...)
;;> #f
;;> '#(struct:base (base 1) unset)
;;> #t
;;> 'top
;;> 1
;;> #t
;;> (list (plain 1))
;;> "word #f #(struct:word 1)"
;;> '((#t 6) 5 rex)
