#lang racket
;; expect: output
;; evaluator: no
;; racket: no
(require "lib/show.rkt")
(define raw (vector 1 2))
(define/contract numbers (vectorof real?) raw)
(show (vector-ref numbers 0) (vector-set! numbers 0 'x) (vector-set! numbers 0 5) raw)
(show (vector-length numbers) (vector? numbers) (equal? numbers raw) (vector->list numbers))
(show (for/list ([n (in-vector numbers)]) n) (vector-map add1 numbers))
(vector-set! raw 1 'behind)
(show (vector-ref numbers 1) (vector->list numbers))

(define/contract record (vector/c symbol? real?) (vector 'a 1))
(show (vector-set! record 1 2) record (vector-set! record 0 2))

(define/contract cell (box/c (-> real? real?)) (box add1))
(show ((unbox cell) 1) ((unbox cell) 'x) (set-box! cell 1) (set-box! cell number->string) ((unbox cell) 1))

(define/contract ages (hash/c symbol? natural?) (make-hash '((ann . 3))))
(show (hash-ref ages 'ann) (hash-ref ages 'bo 0) (hash-set! ages 'bo -1) (hash-set! ages "bo" 1))
(show (hash-update! ages 'ann add1) (hash->list ages) (hash-count ages) (hash-remove! ages 1))

(struct counter (name [count #:mutable]) #:transparent)
(define/contract clicks (struct/c counter string? natural?) (counter "clicks" 0))
(show (set-counter-count! clicks 2) (counter-count clicks) (counter-name clicks) (counter? clicks) clicks)
(show (set-counter-count! clicks -1) (match clicks [(counter _ count) count]))

(define-syntax-rule (refuses [contract value] ...)
  (begin (show (let () (define/contract v contract value) v)) ...))
(refuses [(vectorof real?) 1]
         [(vectorof real?) #(x)]
         [(vectorof real?) #(1 2)]
         [(vector/c real?) (vector 1 2)]
         [(box/c real?) 1]
         [(hash/c symbol? real?) 1]
         [(hash/c symbol? real?) (hash 'a 'b)]
         [(hash/c symbol? real?) (hash 'a 1)])
;;> 1
;;> numbers: contract violation
;;>   expected: real?
;;>   given: 'x
;;>   in: an element of
;;>       (vectorof real?)
;;>   contract from: (definition numbers)
;;>   blaming: mutable-data.rkt
;;>    (assuming the contract is correct)
;;>   at: mutable-data.rkt:7:17
;;> #<void>
;;> '#(5 2)
;;> 2
;;> #t
;;> #t
;;> '(5 2)
;;> '(5 2)
;;> '#(6 3)
;;> numbers: broke its own contract
;;>   promised: real?
;;>   produced: 'behind
;;>   in: an element of
;;>       (vectorof real?)
;;>   contract from: (definition numbers)
;;>   blaming: (definition numbers)
;;>    (assuming the contract is correct)
;;>   at: mutable-data.rkt:7:17
;;> numbers: broke its own contract
;;>   promised: real?
;;>   produced: 'behind
;;>   in: an element of
;;>       (vectorof real?)
;;>   contract from: (definition numbers)
;;>   blaming: (definition numbers)
;;>    (assuming the contract is correct)
;;>   at: mutable-data.rkt:7:17
;;> #<void>
;;> '#(a 2)
;;> record: contract violation
;;>   expected: symbol?
;;>   given: 2
;;>   in: the 0th element of
;;>       (vector/c symbol? real?)
;;>   contract from: (definition record)
;;>   blaming: mutable-data.rkt
;;>    (assuming the contract is correct)
;;>   at: mutable-data.rkt:14:17
;;> 2
;;> cell: contract violation
;;>   expected: real?
;;>   given: 'x
;;>   in: the 1st argument of
;;>       the content of
;;>       (box/c (-> real? real?))
;;>   contract from: (definition cell)
;;>   blaming: mutable-data.rkt
;;>    (assuming the contract is correct)
;;>   at: mutable-data.rkt:17:17
;;> cell: contract violation
;;>   expected: a procedure
;;>   given: 1
;;>   in: the content of
;;>       (box/c (-> real? real?))
;;>   contract from: (definition cell)
;;>   blaming: mutable-data.rkt
;;>    (assuming the contract is correct)
;;>   at: mutable-data.rkt:17:17
;;> #<void>
;;> cell: contract violation
;;>   expected: real?
;;>   given: "1"
;;>   in: the range of
;;>       the content of
;;>       (box/c (-> real? real?))
;;>   contract from: (definition cell)
;;>   blaming: mutable-data.rkt
;;>    (assuming the contract is correct)
;;>   at: mutable-data.rkt:17:17
;;> 3
;;> 0
;;> ages: contract violation
;;>   expected: natural?
;;>   given: -1
;;>   in: the values of
;;>       (hash/c symbol? natural?)
;;>   contract from: (definition ages)
;;>   blaming: mutable-data.rkt
;;>    (assuming the contract is correct)
;;>   at: mutable-data.rkt:20:17
;;> ages: contract violation
;;>   expected: symbol?
;;>   given: "bo"
;;>   in: the keys of
;;>       (hash/c symbol? natural?)
;;>   contract from: (definition ages)
;;>   blaming: mutable-data.rkt
;;>    (assuming the contract is correct)
;;>   at: mutable-data.rkt:20:17
;;> #<void>
;;> '((ann . 4))
;;> 1
;;> ages: contract violation
;;>   expected: symbol?
;;>   given: 1
;;>   in: the keys of
;;>       (hash/c symbol? natural?)
;;>   contract from: (definition ages)
;;>   blaming: mutable-data.rkt
;;>    (assuming the contract is correct)
;;>   at: mutable-data.rkt:20:17
;;> #<void>
;;> 2
;;> "clicks"
;;> #t
;;> (counter "clicks" 2)
;;> clicks: contract violation
;;>   expected: natural?
;;>   given: -1
;;>   in: the (#:selector counter-count) field of
;;>       (struct/c counter string? natural?)
;;>   contract from: (definition clicks)
;;>   blaming: mutable-data.rkt
;;>    (assuming the contract is correct)
;;>   at: mutable-data.rkt:25:17
;;> 2
;;> v: broke its own contract;
;;>  promised a vector
;;>   produced: 1
;;>   in: (vectorof real?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: mutable-data.rkt:30:40
;;> v: broke its own contract
;;>   promised: real?
;;>   produced: 'x
;;>   in: an element of
;;>       (vectorof real?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: mutable-data.rkt:30:40
;;> '#(1 2)
;;> v: broke its own contract
;;>   promised: a vector of 1 element
;;>   produced: '#(1 2)
;;>   in: (vector/c real?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: mutable-data.rkt:30:40
;;> v: broke its own contract;
;;>  promised a box
;;>   produced: 1
;;>   in: (box/c real?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: mutable-data.rkt:30:40
;;> v: broke its own contract;
;;>  promised a hash
;;>   produced: 1
;;>   in: (hash/c symbol? real?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: mutable-data.rkt:30:40
;;> v: broke its own contract
;;>   promised: real?
;;>   produced: 'b
;;>   in: the values of
;;>       (hash/c symbol? real?)
;;>   contract from: (definition v)
;;>   blaming: (definition v)
;;>    (assuming the contract is correct)
;;>   at: mutable-data.rkt:30:40
;;> '#hash((a . 1))
