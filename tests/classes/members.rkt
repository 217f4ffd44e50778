#lang racket
;; expect: output
;; Fields, initialisation arguments, and the ways to reach members from inside and outside.
(define-syntax-rule (show expression ...) (begin (writeln expression) ...))
(define-syntax-rule (define-counter name reader)
  (begin (define name 0) (define/public (reader) (set! name (add1 name)) name)))
(define-local-member-name secret hidden)
(define point%
  (class object%
    (init-field x [y (* 2 x)])
    (init [(factor scale) 1])
    (field [(inside label) 'none] [hidden 'local])
    (define-values (width height) (values (* factor x) (* factor y)))
    (define-syntax-rule (twice form) (begin form form))
    (define-counter calls count!)
    (define callback (λ (n) (+ n x)))
    (super-new)
    (define/private (area) (* width height))
    (define/public (describe [unit x] #:tag [tag inside] . more) (list (area) unit tag more))
    (define/public (move! dx) (twice (set! x (+ x dx))) this)
    (define/public ((adder a) b) (callback (+ a b)))
    (define/public (secret) (list (get-field hidden this) (send this count!)))
    (define/public (copy) (new this% [x x]))
    (public [by-count pick] countdown)
    (define by-count (case-lambda [() (by-count 0)] [(n) (list n y)]))
    (define countdown (letrec ([loop (λ (n) (if (zero? n) (list x) (cons n (loop (- n 1)))))]) loop))))
(define p (new point% [scale 10] [x 1]))
(show (send p describe) (send p describe 5 6 7 #:tag 't) (send/apply p describe 1 '(2 3))
      (let ([more '(8 9)]) (send p describe . more))
      (send/keyword-apply p describe '(#:tag) '(k) '())
      (get-field x (send+ p (move! 1) (move! 2))) (send* p (count!) (count!)) ((send p adder 1) 2)
      (send p secret) (send p pick) (send p countdown 2) (get-field y (send p copy)))
(set-field! label p 'named)
(dynamic-set-field! 'y p 40)
(show (dynamic-send p 'describe) (dynamic-get-field 'y p) (field-bound? label p) (field-bound? width p)
      (sort (field-names p) symbol<?) (sort (interface->method-names (object-interface p)) symbol<?)
      (method-in-interface? 'secret (class->interface point%))
      (object-method-arity-includes? p 'pick 1) (object-method-arity-includes? p 'pick 2)
      (with-method ([pick (p pick)]) (pick 3))
      (send-generic p (generic point% pick) 4) (send-generic p (make-generic point% 'count!))
      ((class-field-accessor point% x) p))
((class-field-mutator point% x) p 0)
(show (get-field x p) (object=? p (send p move! 0)) (equal? p (send p copy)))

;; By position, arguments go to the class's own variables and then to its superclass's.
(define deep%
  (class point%
    (init z [x 'own])
    (inherit-field y)
    (define saved (list z x))
    (super-new)
    (define/public (all) (set! y (add1 y)) (list saved y))))
(show (send (make-object deep% 1 2 3 4) all) (send (instantiate deep% (1 2) [x 7]) all)
      (send (new deep% [x 1] [z 2] [x 3]) all) (send (apply make-object deep% '(a b 5)) all))
(define gather%
  (class point% (init first) (init-rest others) (field [all (cons first others)]) (apply super-make-object others)))
(show (get-field all (make-object gather% 1 2 3))
      (get-field y (new (class gather% (super-instantiate (0 6)))))
      (get-field all (make-object (class gather% (init own) (super-new)) 'a 'b 9))
      (get-field all (make-object (class (class object% (init-rest r) (field [all r]) (super-new)) (super-make-object 1 2)) 3)))

;; A class inside a method sees the fields of the object around it.
(define outer%
  (class object%
    (super-new)
    (define total 0)
    (define/public (add! n) (set! total (+ total n)) total)
    (define/public (part n)
      (new (class object% (super-new) (define mine n) (define/public (run) (add! mine) (list total mine)))))))
(let ([outer (new outer%)]) (show (send (send outer part 2) run) (send (send outer part 3) run)))
;;> (200 1 none ())
;;> (200 5 t (6 7))
;;> (200 1 none (2 3))
;;> (200 8 none (9))
;;> (200 1 k ())
;;> 7
;;> 2
;;> 10
;;> (local 3)
;;> (0 2)
;;> (2 1 7)
;;> 14
;;> (200 7 named ())
;;> 40
;;> #t
;;> #f
;;> (label x y)
;;> (adder copy count! countdown describe move! pick)
;;> #f
;;> #t
;;> #f
;;> (3 40)
;;> (4 40)
;;> 4
;;> 7
;;> 0
;;> #t
;;> #f
;;> ((1 2) 5)
;;> ((1 2) 15)
;;> ((2 1) 7)
;;> ((a b) 11)
;;> (1 2 3)
;;> 12
;;> (b 9)
;;> (1 2 3)
;;> (2 2)
;;> (5 3)
