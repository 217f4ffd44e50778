#lang racket
;; expect: output
;; What goes wrong with classes, and the first line of each message.
(define-syntax-rule (attempt expression ...)
  (begin (with-handlers ([exn:fail? report]) expression (displayln "no error")) ...))
(define (report raised)
  (printf "~a ~a\n" (if (exn:fail:object? raised) 'object 'contract) (car (string-split (exn-message raised) "\n"))))
(define base%
  (class object%
    (init-field x)
    (super-new)
    (define/public (m) x)
    (define/pubment (p) 1)
    (define/public-final (f) 2)))
(define base (new base% [x 1]))
(define needs<%> (interface () n))
(attempt (send base q) (send 5 m) (send base m 1) (dynamic-send base 'unheard-of) (get-field y base) (get-field x 5)
         (set-field! y base 1) (new base%) (new base% [x 1] [y 2]) (new base% [x 1] [x 2]) (make-object base% 1 2)
         (new 5) (is-a? base 5)
         (new (class object%))
         (new (class object% (super-new) (super-new)))
         (new (class object% (abstract m) (super-new)))
         (new (class object% (define a b) (define b 1) (super-new)))
         (new (class object% (set! b 2) (define b 1) (super-new)))
         (new (class (class object% (super-new) (define/public (m) 0) (m))
                (super-new)
                (define late 1)
                (define/override (m) late)))
         (make-object (class base% (init-rest) (super-new)) 1)
         (new (class base% (init-rest all) (super-new)) [x 1])
         (class 5) (class* object% (5)) (class* object% (needs<%>))
         (class base% (define/public (m) 1)) (class base% (field [x 1])) (class base% (inherit-field y))
         (class base% (define/override (q) 1)) (class base% (inherit q)) (class base% (define/override (p) 1))
         (class base% (define/augment (m) 1)) (class base% (define/override (f) 1))
         (interface (5)) (interface (needs<%>) n)
         ((mixin (needs<%>) ()) base%) ((mixin () ()) 5)
         (generic base% q) (send-generic (new object%) (generic base% m)))
;;> object send: no such method
;;> object send: target is not an object
;;> contract m method in base%: arity mismatch;
;;> object dynamic-send: no such method
;;> object get-field: given object does not have the requested field
;;> contract get-field: contract violation
;;> object set-field!: given object does not have the requested field
;;> object instantiate: no argument for required init variable
;;> object instantiate: unused initialization arguments
;;> object instantiate: unused initialization arguments
;;> object instantiate: too many initialization arguments
;;> contract instantiate: contract violation
;;> contract is-a?: contract violation
;;> object instantiate: superclass initialization not invoked by initialization
;;> object instantiate: superclass already initialized by class initialization
;;> object instantiate: cannot instantiate class with abstract methods
;;> contract b: undefined;
;;> contract b: assignment disallowed;
;;> contract late: undefined;
;;> object instantiate: too many initialization arguments
;;> object instantiate: unused initialization arguments
;;> object class*: superclass expression result is not a class
;;> object class*: interface expression result is not an interface
;;> object class*: missing interface-required method
;;> object class*: superclass already contains method
;;> object class*: superclass already contains field
;;> object class*: superclass does not provide field
;;> object class*: superclass does not provide an expected method for override
;;> object class*: superclass does not provide an expected method for inherit
;;> object class*: superclass method for override, overment, inherit/super, or rename-super is not overrideable
;;> object class*: superclass method for augride, augment, inherit/inner, or rename-inner method is not augmentable
;;> object class*: cannot override or augment final method
;;> object interface: superinterface expression result is not an interface
;;> object interface: variable already in superinterface
;;> object mixin: argument class does not implement interface
;;> object mixin: argument is not a class
;;> object make-generic: no such method
;;> object generic:m: target is not an instance of the generic's class
