#lang racket
;; expect: output
;; evaluator: no
;; racket: no
;; Contracts that the compiler cannot see, since they pass through a mutable variable.
(require "lib/show.rkt")
(define hidden #f)
(define (hide contract) (set! hidden contract) hidden)
(define (guard contract value)
  (define/contract v (hide contract) value)
  v)
(show (guard real? 1) (guard real? 'x) (guard 'a 'b) (guard (hide (listof (hide real?))) '(1 x)))
(show (guard (or/c (hide string?) (hide real?)) 'x) (guard (and/c (hide real?) (hide even?)) 1))

(define step (guard (-> (hide real?) (hide even?)) add1))
(show (step 1) (step 2) (step 'x))

(define choice (or/c (hide real?) (hide (-> real? real?))))
(show (guard choice 1) ((guard choice add1) 1) ((guard choice add1) 'x))

(define (nested depth) (if (zero? depth) real? (listof (nested (- depth 1)))))
(show (guard (nested 2) '((1) (2))) (guard (nested 2) '((1) 2)))

(define items '(1 2))
(show (eq? items (guard (listof (hide real?)) items)))
(show ((listof real?) items) ((hide (cons/c real? null?)) items))
(show (contract? real?) (contract? (-> any)) (flat-contract? (listof real?)) (flat-contract? (-> any)))
(show (listof (vector)) (guard cons 1))
;;> 1
;;> v: broke its own contract
;;>   promised: real?
;;>   produced: 'x
;;>   in: real?
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: computed.rkt:10:19
;;> v: broke its own contract
;;>   promised: 'a
;;>   produced: 'b
;;>   in: 'a
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: computed.rkt:10:19
;;> v: broke its own contract
;;>   promised: real?
;;>   produced: 'x
;;>   in: an element of
;;>       (listof real?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: computed.rkt:10:19
;;> v: broke its own contract
;;>   promised: (or/c string? real?)
;;>   produced: 'x
;;>   in: (or/c string? real?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: computed.rkt:10:19
;;> v: broke its own contract
;;>   promised: even?
;;>   produced: 1
;;>   in: an and/c case of
;;>       (and/c real? even?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: computed.rkt:10:19
;;> 2
;;> v: broke its own contract
;;>   promised: even?
;;>   produced: 3
;;>   in: the range of
;;>       (-> real? even?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: computed.rkt:10:19
;;> v: contract violation
;;>   expected: real?
;;>   given: 'x
;;>   in: the 1st argument of
;;>       (-> real? even?)
;;>   contract from: (definition v)
;;>   blaming: computed.rkt
;;>    (assuming the contract is correct)
;;>   at: computed.rkt:10:19
;;> 1
;;> 2
;;> v: contract violation
;;>   expected: real?
;;>   given: 'x
;;>   in: the 1st argument of
;;>       a part of the or/c of
;;>       (or/c real? (-> real? real?))
;;>   contract from: (definition v)
;;>   blaming: computed.rkt
;;>    (assuming the contract is correct)
;;>   at: computed.rkt:10:19
;;> '((1) (2))
;;> v: broke its own contract
;;>   promised: list?
;;>   produced: 2
;;>   in: an element of
;;>       (listof (listof real?))
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: computed.rkt:10:19
;;> #t
;;> #t
;;> #f
;;> #t
;;> #t
;;> #t
;;> #f
;;> listof: contract violation
;;>   expected: contract?
;;>   given: '#()
;;> v: contract violation
;;>   expected: contract?
;;>   given: #<procedure:cons>
