#lang racket
;; expect: output
;; evaluator: no
;; racket: no
(require "lib/show.rkt")
(struct point (x y) #:transparent)
(define small/c (flat-named-contract 'small (lambda (n) (and (real? n) (< n 10)))))
(define-syntax-rule (refuses [contract value] ...)
  (begin (show (let () (define/contract v contract value) v)) ...))
(refuses [string? 5]
         ['left 'right]
         [3 3.0]
         ["a" "b"]
         [#f 0]
         [none/c 1]
         [small/c 12]
         [(>=/c 0) -1]
         [(>/c 0) 0]
         [(</c 0) 0]
         [(<=/c 0) 1]
         [(=/c 0) 1]
         [(between/c 1 5) 6]
         [(integer-in 1 5) 2.0]
         [(not/c zero?) 0]
         [(and/c integer? even?) 3]
         [(or/c string? symbol?) 3]
         [(one-of/c 'a 'b) 'c]
         [(cons/c real? string?) 3]
         [(cons/c real? string?) '(1 . 2)]
         [(list/c real? string?) 3]
         [(list/c real? string?) '(1)]
         [(list/c real? string?) '(1 2)]
         [(listof real?) '(1 . 2)]
         [(listof real?) '(1 x)]
         [(non-empty-listof real?) '()]
         [(listof (listof symbol?)) '((a) (b 1))]
         [(struct/c point real? real?) 3]
         [(struct/c point real? real?) (point 1 'y)]
         [(set/c symbol?) 3]
         [(set/c symbol?) (set 1)]
         [#rx"^a" "ba"]
         [#rx"^a" "ab"])
;;> v: broke its own contract
;;>   promised: string?
;;>   produced: 5
;;>   in: string?
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: 'left
;;>   produced: 'right
;;>   in: 'left
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> 3.0
;;> v: broke its own contract
;;>   promised: "a"
;;>   produced: "b"
;;>   in: "a"
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: #f
;;>   produced: 0
;;>   in: #f
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract;
;;>  none/c allows no values
;;>   produced: 1
;;>   in: none/c
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: small
;;>   produced: 12
;;>   in: small
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: (>=/c 0)
;;>   produced: -1
;;>   in: (>=/c 0)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: (>/c 0)
;;>   produced: 0
;;>   in: (>/c 0)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: (</c 0)
;;>   produced: 0
;;>   in: (</c 0)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: (<=/c 0)
;;>   produced: 1
;;>   in: (<=/c 0)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: (=/c 0)
;;>   produced: 1
;;>   in: (=/c 0)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: (between/c 1 5)
;;>   produced: 6
;;>   in: (between/c 1 5)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: (integer-in 1 5)
;;>   produced: 2.0
;;>   in: (integer-in 1 5)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: (not/c zero?)
;;>   produced: 0
;;>   in: (not/c zero?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: even?
;;>   produced: 3
;;>   in: an and/c case of
;;>       (and/c integer? even?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: (or/c string? symbol?)
;;>   produced: 3
;;>   in: (or/c string? symbol?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: (or/c 'a 'b)
;;>   produced: 'c
;;>   in: (or/c 'a 'b)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: pair?
;;>   produced: 3
;;>   in: (cons/c real? string?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: string?
;;>   produced: 2
;;>   in: the cdr of
;;>       (cons/c real? string?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract;
;;>  promised a list
;;>   produced: 3
;;>   in: (list/c real? string?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: a list of 2 elements
;;>   produced: 1 element
;;>   complete list: '(1)
;;>   in: (list/c real? string?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: string?
;;>   produced: 2
;;>   in: the 2nd element of
;;>       (list/c real? string?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: list?
;;>   produced: '(1 . 2)
;;>   in: (listof real?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: real?
;;>   produced: 'x
;;>   in: an element of
;;>       (listof real?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: (and/c list? pair?)
;;>   produced: '()
;;>   in: (non-empty-listof real?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: symbol?
;;>   produced: 1
;;>   in: an element of
;;>       an element of
;;>       (listof (listof symbol?))
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: point?
;;>   produced: 3
;;>   in: (struct/c point real? real?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: real?
;;>   produced: 'y
;;>   in: the (#:selector point-y) field of
;;>       (struct/c point real? real?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: set?
;;>   produced: 3
;;>   in: (set/c symbol?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: symbol?
;;>   produced: 1
;;>   in: an element of
;;>       (set/c symbol?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> v: broke its own contract
;;>   promised: #rx"^a"
;;>   produced: "ba"
;;>   in: #rx"^a"
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: flat-messages.rkt:9:40
;;> "ab"
