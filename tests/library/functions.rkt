#lang racket
(require "lib/probe.rkt" racket/random racket/flonum)

(define (optional a [b 1] #:key [key 2] #:needed needed) a)
(define functions (list car + (λ (a [b 1]) a) (case-lambda [() 0] [(a b . c) 1]) substring 5))
(define samples (list #f #t 'a "a" (string #\a) '(1) 2.0 (void)))

(probe (procedure? procedure-arity procedure-arity-mask procedure-keywords) functions)
(probe (procedure-arity-includes?) functions '(0 1 3 -1))
(probe (not false? boolean? void? identity immutable? void) samples)
(probe (eq? eqv? equal? xor boolean=?) '(#f #t a) '(#f #t a))
(try true false (object-name car) (object-name optional) (object-name 1) (procedure-keywords optional)
     (arity-at-least-value (procedure-arity +)) (arity-at-least? (arity-at-least 1))
     ((compose list quotient/remainder) 7 2) ((compose1 - * ) 2 3) ((compose add1 - sqr) 3) ((compose) 1) (compose 1 car)
     ((const 1) 2 3) ((negate <) 1 2) ((conjoin integer? odd?) 'a) ((disjoin symbol? odd?) 3) (negate 1)
     (((curry list) 1) 2) ((curry cons 1) 2) (curry cons 1 2) (((curry cons) 1) 2) ((curryr list 1) 2) ((curry + 1) 2 3))

(try (random-seed 7) (list (random) (random 10) (random 5 8) (random 4294967087)) (shuffle (range 8)) (random-ref '(a b c d))
     (random-sample (range 9) 3) (random-sample "abcdef" 2 #:replacement? #f) (weak-box-value (make-weak-box 'a))
     (assert-unreachable) (random 0) (random 2 2) (random 1.0) (random-seed -1) (shuffle 1)
     (parameterize ([current-pseudo-random-generator (make-pseudo-random-generator)])
       (random-seed 1)
       (let ([generator (current-pseudo-random-generator)])
         (list (pseudo-random-generator? generator) (random generator) (random 9 generator) (flrandom generator)))))
