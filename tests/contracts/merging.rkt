#lang racket
;; expect: output
;; evaluator: no
;; Wrappers that merge must blame as if they had not.
(require "lib/show.rkt")
(define step/c (-> real? real?))
(define/contract (first-gate f) (-> step/c step/c) f)
(define/contract (second-gate f) (-> step/c step/c) f)
(define/contract (even-gate f) (-> (-> even? any) (-> even? any)) f)
(define (through gates f)
  (for*/fold ([f f]) ([round 50] [gate gates]) (gate f)))
(define (fickle n) (if (zero? n) 'zero n))

(define merged (through (list first-gate second-gate) fickle))
(show (merged 1) (merged 0) (merged 'x))
(define mixed (through (list first-gate even-gate second-gate) fickle))
(show (mixed 2) (mixed 1) (mixed 0) (mixed 'x) (equal? mixed fickle) (object-name mixed))

(define tests 0)
(define (counted? v) (set! tests (+ tests 1)) #t)
(define/contract (counting-gate f) (-> (-> counted? any) any) f)
((through (list counting-gate first-gate) fickle) 1)
tests

(define/contract (vector-gate v) (-> (vectorof real?) (vectorof real?)) v)
(define raw (vector 1))
(define guarded (through (list vector-gate) raw))
(show (vector-set! guarded 0 2) (vector-set! guarded 0 'x) (vector-set! raw 0 'y) (vector-ref guarded 0))
;;> 1
;;> first-gate: contract violation
;;>   expected: real?
;;>   given: 'zero
;;>   in: the range of
;;>       the 1st argument of
;;>       (-> (-> real? real?) (-> real? real?))
;;>   contract from: (function first-gate)
;;>   blaming: merging.rkt
;;>    (assuming the contract is correct)
;;>   at: merging.rkt:7:18
;;> second-gate: contract violation
;;>   expected: real?
;;>   given: 'x
;;>   in: the 1st argument of
;;>       the range of
;;>       (-> (-> real? real?) (-> real? real?))
;;>   contract from: (function second-gate)
;;>   blaming: merging.rkt
;;>    (assuming the contract is correct)
;;>   at: merging.rkt:8:18
;;> 2
;;> even-gate: contract violation
;;>   expected: even?
;;>   given: 1
;;>   in: the 1st argument of
;;>       the range of
;;>       (-> (-> even? any) (-> even? any))
;;>   contract from: (function even-gate)
;;>   blaming: merging.rkt
;;>    (assuming the contract is correct)
;;>   at: merging.rkt:9:18
;;> first-gate: contract violation
;;>   expected: real?
;;>   given: 'zero
;;>   in: the range of
;;>       the 1st argument of
;;>       (-> (-> real? real?) (-> real? real?))
;;>   contract from: (function first-gate)
;;>   blaming: merging.rkt
;;>    (assuming the contract is correct)
;;>   at: merging.rkt:7:18
;;> second-gate: contract violation
;;>   expected: real?
;;>   given: 'x
;;>   in: the 1st argument of
;;>       the range of
;;>       (-> (-> real? real?) (-> real? real?))
;;>   contract from: (function second-gate)
;;>   blaming: merging.rkt
;;>    (assuming the contract is correct)
;;>   at: merging.rkt:8:18
;;> #t
;;> 'fickle
;;> 1
;;> 50
;;> #<void>
;;> vector-gate: contract violation
;;>   expected: real?
;;>   given: 'x
;;>   in: an element of
;;>       the range of
;;>       (-> (vectorof real?) (vectorof real?))
;;>   contract from: (function vector-gate)
;;>   blaming: merging.rkt
;;>    (assuming the contract is correct)
;;>   at: merging.rkt:25:18
;;> #<void>
;;> vector-gate: contract violation
;;>   expected: real?
;;>   given: 'y
;;>   in: an element of
;;>       the 1st argument of
;;>       (-> (vectorof real?) (vectorof real?))
;;>   contract from: (function vector-gate)
;;>   blaming: merging.rkt
;;>    (assuming the contract is correct)
;;>   at: merging.rkt:25:18
