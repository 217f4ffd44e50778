#lang racket
;; expect: proved
;; Each of many references to one recursive contract stands for the same invariant.
(module m racket
  (struct neg (e))
  (struct add (a b))
  (struct sub (a b))
  (struct mul (a b))
  (struct less (a b))
  (struct same (a b))
  (struct choose (test yes no))
  (define (digit? n) (and (exact-integer? n) (< (* n n) 100)))
  (define-syntax-rule (part) (recursive-contract term/c #:flat))
  (define term/c
    (or/c digit? (struct/c neg (part)) (struct/c add (part) (part)) (struct/c sub (part) (part))
          (struct/c mul (part) (part)) (struct/c less (part) (part)) (struct/c same (part) (part))
          (struct/c choose (part) (part) (part))))
  (define (mirror t)
    (match t
      [(neg e) (neg (mirror e))]
      [(add a b) (add (mirror b) (mirror a))]
      [(sub a b) (add (neg (mirror b)) (mirror a))]
      [(mul a b) (mul (mirror b) (mirror a))]
      [(less a b) (less (neg (mirror b)) (neg (mirror a)))]
      [(same a b) (same (mirror b) (mirror a))]
      [(choose test yes no) (choose (same (mirror test) 0) (mirror no) (mirror yes))]
      [n (- n)]))
  (provide (struct-out neg) (contract-out [mirror (-> term/c term/c)])))
