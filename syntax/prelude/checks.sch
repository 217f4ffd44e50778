;; How the library checks its arguments.
;;
;; A function whose arguments can be wrong is a template that starts with these checks, so that
;; each call has its own to prove. A failed check makes one call, which keeps the copies small.

;; Each clause is [value predicate] or [value "what was expected" test].
(define-syntax-rule (%expect who (part ...) ...)
  (begin (%expect-one who part ...) ...))

(define-syntax %expect-one
  (syntax-rules ()
    [(_ who value predicate) (%expect-one who value predicate (predicate value))]
    [(_ who value expected test) (%assert expected test (%wrong-argument who 'expected value (%place)))]))

(define (%wrong-argument who expected given place)
  (%raise-formatted place "~a: contract violation\n  expected: ~a\n  given: ~e" (list who expected given)))

;; The same for optional arguments, whose default is `(%absent)`. A call that leaves one out has no check of it.
(define-syntax-rule (%expect-given who (value part ...) ...)
  (begin (unless (%absent? value) (%expect-one who value part ...)) ...))

(define-syntax-rule (%given-or value default) (if (%absent? value) default value))

;; A check with a message of its own, given as for `format`.
(define-syntax-rule (%require expected test template argument ...)
  (%assert expected test (%raise-formatted (%place) template (list argument ...))))

(define (%raise-formatted place template arguments)
  (%raise-with exn:fail:contract (%format 'error template arguments) place))

(define-syntax-rule (%require-defined expected test template argument ...)
  (%assert expected test (%raise-undefined (%place) template (list argument ...))))

(define (%raise-undefined place template arguments)
  (%raise-with exn:fail:contract:divide-by-zero (%format 'error template arguments) place))

;; A macro, so that the compiler sees what is raised, and a predicate that calls `error` still counts as pure.
(define-syntax-rule (%fail constructor message)
  (raise (constructor (%frozen message) (%place))))

;; The message of an exception is immutable. A template uses the function, whose check is the library's own.
(define (%frozen message) (string->immutable-string message))

(define-syntax-rule (%raise-with constructor message place)
  (raise (constructor (string->immutable-string message) place)))

(define-inline (%expect-natural who value)
  (%expect who [value exact-nonnegative-integer?]))

(define-inline (%expect-non-empty who value)
  (%expect who [value "(and/c list? (not/c empty?))" (and (pair? value) (list? value))]))

;; Checks every element of a list.
(define-syntax-rule (%expect-each who elements part ...)
  (let loop ([rest elements])
    (when (pair? rest)
      (let ([element (car rest)])
        (%expect-one who element part ...)
        (loop (cdr rest))))))

;; Checks that `start` and `end` delimit a part of a sequence of that size.
(define-inline (%expect-range who noun sequence size start end)
  (%expect-natural who start)
  (%expect-natural who end)
  (%assert "indices in range" (<= start end size) (%bad-range who noun sequence size start end (%place))))

(define (%bad-range who noun sequence size start end place)
  (%raise-formatted
   place
   "~a: ~a\n  valid range: [0, ~a]\n  ~a: ~e"
   (list who
         (cond
           [(> start size) (format "starting index is out of range\n  starting index: ~a" start)]
           [(> end size) (format "ending index is out of range\n  ending index: ~a" end)]
           [else (format "ending index is smaller than starting index\n  ending index: ~a\n  starting index: ~a"
                         end start)])
         size noun sequence)))

;; Checks that a part of `source` fits into `target` from `at` on.
(define-syntax-rule (%expect-room who noun size-of target at source start end)
  (begin
    (%expect-range who noun source (size-of source) start end)
    (%expect-range who noun target (size-of target) at (size-of target))
    (%require "room in the target" (<= (+ end (- at start)) (size-of target))
              "~a: not enough room in target ~a\n  target length: ~a\n  needed length: ~a"
              who noun (size-of target) (+ end (- at start)))))

;; Copies part of one vector or string into another, which may be the same.
(define-syntax-rule (%copy-into! who noun size-of ref set! target at source start end)
  (begin
    (%expect-room who noun size-of target at source start end)
    (let ([shift (- at start)])
      (if (<= at start)
          (let loop ([index start])
            (when (< index end)
              (set! target (+ index shift) (ref source index))
              (loop (+ index 1))))
          (let loop ([index (- end 1)])
            (when (>= index start)
              (set! target (+ index shift) (ref source index))
              (loop (- index 1))))))))

;; Tells the verifier something true that it could not work out. The test is run, so a false claim
;; would raise an exception and could never make a proof unsound.
(define-syntax-rule (%known test value)
  (if test value (%library-fault)))

(define (%library-fault)
  (raise (exn:fail "scvc: a claim of the library is false" #f)))
