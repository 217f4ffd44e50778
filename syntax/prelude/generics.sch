;; `racket/generic`. An interface is one property that says that a type implements it, and one for each method.

(struct exn:fail:support exn:fail () #:transparent)

(define-inline (raise-support-error who value)
  (%fail exn:fail:support (format "~a: not implemented for ~e" who value)))

(define (%not-an-implementation who expected position value place)
  (%raise-formatted place "~a: contract violation:\n  expected: ~a\n  given: ~e\n  argument position: ~a"
                    (list who expected value (%ordinal position))))

(define-syntax (define-generics stx)
  (syntax-case stx ()
    [(_ name part ...)
     (identifier? #'name)
     (let-values ([(methods options) (%generic-parts stx (syntax->list #'(part ...)))])
       (%generic-definitions stx #'name methods options))]))

;; `(%call-given f (argument ...) (optional ...) (keyword optional ...) rest)` leaves out the arguments that are absent.
(define-syntax %call-given
  (syntax-rules ()
    [(_ f (given ...) optionals (keyword optional . others) rest)
     (if (%absent? optional)
         (%call-given f (given ...) optionals others rest)
         (%call-given f (given ... keyword optional) optionals others rest))]
    [(_ f (given ...) (optional . others) () rest)
     (if (%absent? optional) (f given ...) (%call-given f (given ... optional) others () rest))]
    [(_ f (given ...) () () ()) (f given ...)]
    [(_ f (given ...) () () (rest)) (apply f given ... rest)]))
