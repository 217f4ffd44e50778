#lang racket
;; expect: fails m
;; Every term is a struct, and the fault needs a well-typed one with a choice inside a test.
(module m racket
  (struct num (value))
  (struct less (left right))
  (struct choose (test yes no))
  (define (has-type? e type)
    (match e
      [(num n) (and (eq? type 'number) (exact-integer? n))]
      [(less a b) (and (eq? type 'truth) (has-type? a 'number) (has-type? b 'number))]
      [(choose test a b) (and (has-type? test 'truth) (has-type? a type) (has-type? b type))]
      [_ #f]))
  (define (holds? e) (< (value (less-left e)) (value (less-right e))))
  (define (value e)
    (if (num? e) (num-value e) (value (if (holds? (choose-test e)) (choose-yes e) (choose-no e)))))
  (provide (struct-out num) (struct-out less) (struct-out choose)
           (contract-out [value (-> (λ (e) (has-type? e 'number)) exact-integer?)])))
