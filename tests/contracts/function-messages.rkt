#lang racket
;; expect: output
;; evaluator: no
;; racket: no
(require "lib/show.rkt")
(define/contract (half n) (-> even? natural?) (/ n 2))
(show (half 4) (half 3) (half -2))

(define/contract (twice f x) (-> (-> real? real?) real? real?) (f (f x)))
(show (twice add1 1) (twice 1 1) (twice cons 1) (twice (lambda (x) 'no) 1))

(define/contract (misuse f) (-> (-> real? real?) any) (f 'no))
(show (misuse values))

(define/contract (adder n) (-> real? (-> real? positive?)) (lambda (m) (+ n m)))
(show ((adder 1) 2) ((adder 1) 'two) ((adder 1) -2))

(define/contract (both a b) (-> any/c any/c (values real? string?)) (if a (values a b) b))
(show (both 1 "b") (both 1 2) (both #f 2))

(define/contract (pair-up a) (-> any/c any/c) (values a a))
(show (pair-up 1))

(define/contract (first-of . items) (-> real? any) (car items))
(show (first-of 1) (apply first-of '(1 2)))

(define/contract (pad text [width 3] #:with [mark #\.] . more)
  (->* (string?) (natural? #:with char?) #:rest (listof symbol?) list?)
  (list text width mark more))
(show (pad "a") (pad "a" 1 #:with #\- 'b) (pad "a" -1) (pad "a" #:with 1) (pad "a" 1 2))

(define/contract (scale n #:by factor) (-> real? #:by real? real?) (* n factor))
(show (scale 2 #:by 3) (scale 2 #:by 'x))

(define/contract area
  (case-> (-> real? real?) (-> real? real? positive?))
  (case-lambda [(side) (* side side)] [(wide high) (* wide high)]))
(show (area 2) (area 2 3) (area 'a) (area 2 'b) (area 2 0))

(define/contract (each fs) (-> (listof (-> real? real?)) list?) (map (lambda (f) (f 1)) fs))
(show (each (list add1 sub1)) (each (list add1 number->string)))

(define/contract (force-it v) (-> (or/c real? (-> real?)) real?) (if (real? v) v (v)))
(show (force-it 1) (force-it (lambda () 2)) (force-it (lambda () 'x)) (force-it "s"))

(define/contract (pick f) (-> (or/c (-> real?) (-> real? real?)) any) 'picked)
(show (pick add1) (pick cons) (pick list))

(define/contract (strict f) (-> (and/c (-> real? real?) (-> positive? even?)) any) (f 1))
(show (strict add1) (strict values))

(show (object-name half) (procedure-arity half) (procedure? half))
;;> 2
;;> half: contract violation
;;>   expected: even?
;;>   given: 3
;;>   in: the 1st argument of
;;>       (-> even? natural?)
;;>   contract from: (function half)
;;>   blaming: function-messages.rkt
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:6:18
;;> half: broke its own contract
;;>   promised: natural?
;;>   produced: -1
;;>   in: the range of
;;>       (-> even? natural?)
;;>   contract from: (function half)
;;>   blaming: (function half)
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:6:18
;;> 3
;;> twice: contract violation
;;>   expected: a procedure
;;>   given: 1
;;>   in: the 1st argument of
;;>       (-> (-> real? real?) real? real?)
;;>   contract from: (function twice)
;;>   blaming: function-messages.rkt
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:9:18
;;> twice: contract violation
;;>   expected: a procedure that accepts 1 non-keyword argument
;;>   given: #<procedure:cons>
;;>   cons accepts: 2 arguments
;;>   in: the 1st argument of
;;>       (-> (-> real? real?) real? real?)
;;>   contract from: (function twice)
;;>   blaming: function-messages.rkt
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:9:18
;;> twice: contract violation
;;>   expected: real?
;;>   given: 'no
;;>   in: the range of
;;>       the 1st argument of
;;>       (-> (-> real? real?) real? real?)
;;>   contract from: (function twice)
;;>   blaming: function-messages.rkt
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:9:18
;;> misuse: broke its own contract
;;>   promised: real?
;;>   produced: 'no
;;>   in: the 1st argument of
;;>       the 1st argument of
;;>       (-> (-> real? real?) any)
;;>   contract from: (function misuse)
;;>   blaming: (function misuse)
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:12:18
;;> 3
;;> adder: contract violation
;;>   expected: real?
;;>   given: 'two
;;>   in: the 1st argument of
;;>       the range of
;;>       (-> real? (-> real? positive?))
;;>   contract from: (function adder)
;;>   blaming: function-messages.rkt
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:15:18
;;> adder: broke its own contract
;;>   promised: positive?
;;>   produced: -1
;;>   in: the range of
;;>       the range of
;;>       (-> real? (-> real? positive?))
;;>   contract from: (function adder)
;;>   blaming: (function adder)
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:15:18
;;> 1
;;> "b"
;;> both: broke its own contract
;;>   promised: string?
;;>   produced: 2
;;>   in: the range of
;;>       (-> any/c any/c (values real? string?))
;;>   contract from: (function both)
;;>   blaming: (function both)
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:18:18
;;> both: broke its own contract;
;;>  expected 2 values, returned 1 value
;;>   in: the range of
;;>       (-> any/c any/c (values real? string?))
;;>   contract from: (function both)
;;>   blaming: (function both)
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:18:18
;;> pair-up: broke its own contract;
;;>  expected 1 value, returned 2 values
;;>   in: the range of
;;>       (-> any/c any/c)
;;>   contract from: (function pair-up)
;;>   blaming: (function pair-up)
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:21:18
;;> 1
;;> first-of: contract violation
;;>   received: 2 arguments
;;>   expected: 1 non-keyword argument
;;>   in: (-> real? any)
;;>   contract from: (function first-of)
;;>   blaming: function-messages.rkt
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:24:18
;;> '("a" 3 #\. ())
;;> '("a" 1 #\- (b))
;;> pad: contract violation
;;>   expected: natural?
;;>   given: -1
;;>   in: the 2nd argument of
;;>       (->*
;;>        (string?)
;;>        (natural? #:with char?)
;;>        #:rest
;;>        (listof symbol?)
;;>        list?)
;;>   contract from: (function pad)
;;>   blaming: function-messages.rkt
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:27:18
;;> pad: contract violation
;;>   expected: char?
;;>   given: 1
;;>   in: the #:with argument of
;;>       (->*
;;>        (string?)
;;>        (natural? #:with char?)
;;>        #:rest
;;>        (listof symbol?)
;;>        list?)
;;>   contract from: (function pad)
;;>   blaming: function-messages.rkt
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:27:18
;;> pad: contract violation
;;>   expected: symbol?
;;>   given: 2
;;>   in: an element of
;;>       the rest argument of
;;>       (->*
;;>        (string?)
;;>        (natural? #:with char?)
;;>        #:rest
;;>        (listof symbol?)
;;>        list?)
;;>   contract from: (function pad)
;;>   blaming: function-messages.rkt
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:27:18
;;> 6
;;> scale: contract violation
;;>   expected: real?
;;>   given: 'x
;;>   in: the #:by argument of
;;>       (-> real? #:by real? real?)
;;>   contract from: (function scale)
;;>   blaming: function-messages.rkt
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:32:18
;;> 4
;;> 6
;;> area: contract violation
;;>   expected: real?
;;>   given: 'a
;;>   in: the 1st argument of
;;>       the 1st case of
;;>       (case->
;;>        (-> real? real?)
;;>        (-> real? real? positive?))
;;>   contract from: (definition area)
;;>   blaming: function-messages.rkt
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:35:17
;;> area: contract violation
;;>   expected: real?
;;>   given: 'b
;;>   in: the 2nd argument of
;;>       the 2nd case of
;;>       (case->
;;>        (-> real? real?)
;;>        (-> real? real? positive?))
;;>   contract from: (definition area)
;;>   blaming: function-messages.rkt
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:35:17
;;> area: broke its own contract
;;>   promised: positive?
;;>   produced: 0
;;>   in: the range of
;;>       (case->
;;>        (-> real? real?)
;;>        (-> real? real? positive?))
;;>   contract from: (definition area)
;;>   blaming: (definition area)
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:35:17
;;> '(2 0)
;;> each: contract violation
;;>   expected: real?
;;>   given: "1"
;;>   in: the range of
;;>       an element of
;;>       the 1st argument of
;;>       (-> (listof (-> real? real?)) list?)
;;>   contract from: (function each)
;;>   blaming: function-messages.rkt
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:40:18
;;> 1
;;> 2
;;> force-it: contract violation
;;>   expected: real?
;;>   given: 'x
;;>   in: the range of
;;>       a part of the or/c of
;;>       the 1st argument of
;;>       (-> (or/c real? (-> real?)) real?)
;;>   contract from: (function force-it)
;;>   blaming: function-messages.rkt
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:43:18
;;> force-it: contract violation
;;>   expected: a procedure
;;>   given: "s"
;;>   in: a part of the or/c of
;;>       the 1st argument of
;;>       (-> (or/c real? (-> real?)) real?)
;;>   contract from: (function force-it)
;;>   blaming: function-messages.rkt
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:43:18
;;> 'picked
;;> pick: contract violation;
;;>  none of the branches of the or/c matched
;;>   given: #<procedure:cons>
;;>   in: the 1st argument of
;;>       (-> (or/c (-> real?) (-> real? real?)) any)
;;>   contract from: (function pick)
;;>   blaming: function-messages.rkt
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:46:18
;;> pick: contract violation
;;>   two of the clauses in the or/c might both match
;;>   given: #<procedure:list>
;;>   in: the 1st argument of
;;>       (-> (or/c (-> real?) (-> real? real?)) any)
;;>   contract from: (function pick)
;;>   blaming: function-messages.rkt
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:46:18
;;> 2
;;> strict: contract violation
;;>   expected: even?
;;>   given: 1
;;>   in: the range of
;;>       the 2nd conjunct of
;;>       the 1st argument of
;;>       (->
;;>        (and/c
;;>         (-> real? real?)
;;>         (-> positive? even?))
;;>        any)
;;>   contract from: (function strict)
;;>   blaming: function-messages.rkt
;;>    (assuming the contract is correct)
;;>   at: function-messages.rkt:49:18
;;> 'half
;;> 1
;;> #t
