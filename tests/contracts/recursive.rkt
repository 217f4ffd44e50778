#lang racket
;; expect: output
;; evaluator: no
;; racket: no
(require "lib/show.rkt")
(struct node (left right))
(define tree/c (or/c real? (struct/c node (recursive-contract tree/c #:flat) (recursive-contract tree/c #:flat))))
(define/contract (total tree) (-> tree/c real?)
  (if (node? tree) (+ (total (node-left tree)) (total (node-right tree))) tree))
(show (total (node 1 (node 2 3))) (total (node 1 (node 2 'x))))

(define nest/c (flat-rec-contract nest symbol? (listof nest)))
(define/contract (depth nest) (-> nest/c any)
  (if (list? nest) (+ 1 (apply max 0 (map depth nest))) 0))
(show (depth '(a (b (c)))) (depth '(a (1))))

(define stream/c (-> (cons/c real? (recursive-contract stream/c))))
(define (count-from n) (lambda () (cons (if (= n 2) 'two n) (count-from (+ n 1)))))
(define/contract counted stream/c (count-from 0))
(show (car ((cdr (counted)))) ((cdr ((cdr (counted))))))

(define/contract (same x) (parametric->/c (a) (-> a a)) x)
(define/contract (forge x) (parametric->/c (a) (-> a a)) 1)
(define/contract (peek x) (parametric->/c (a) (-> a boolean?)) (number? x))
(show (same 1) (forge 1) (peek 1))
;;> 6
;;> total: contract violation
;;>   expected: (or/c real? (struct/c node (recursive-contract tree/c #:flat) (recursive-contract tree/c #:flat)))
;;>   given: #<node>
;;>   in: the 1st argument of
;;>       (->
;;>        (or/c
;;>         real?
;;>         (struct/c
;;>          node
;;>          (recursive-contract tree/c #:flat)
;;>          (recursive-contract tree/c #:flat)))
;;>        real?)
;;>   contract from: (function total)
;;>   blaming: recursive.rkt
;;>    (assuming the contract is correct)
;;>   at: recursive.rkt:8:18
;;> 3
;;> depth: contract violation
;;>   expected: (or/c symbol? (listof (flat-rec-contract nest symbol? (listof nest))))
;;>   given: '(a (1))
;;>   in: the 1st argument of
;;>       (->
;;>        (flat-rec-contract
;;>         nest
;;>         symbol?
;;>         (listof nest))
;;>        any)
;;>   contract from: (function depth)
;;>   blaming: recursive.rkt
;;>    (assuming the contract is correct)
;;>   at: recursive.rkt:13:18
;;> 1
;;> counted: broke its own contract
;;>   promised: real?
;;>   produced: 'two
;;>   in: the car of
;;>       the range of
;;>       the cdr of
;;>       the range of
;;>       the cdr of
;;>       the range of
;;>       (->
;;>        (cons/c
;;>         real?
;;>         (recursive-contract stream/c)))
;;>   contract from: (definition counted)
;;>   blaming: (definition counted)
;;>    (assuming the contract is correct)
;;>   at: recursive.rkt:19:17
;;> 1
;;> forge: broke its own contract
;;>   promised: a
;;>   produced: 1
;;>   in: the range of
;;>       (parametric->/c (a) (-> a a))
;;>   contract from: (function forge)
;;>   blaming: (function forge)
;;>    (assuming the contract is correct)
;;>   at: recursive.rkt:23:18
;;> #f
