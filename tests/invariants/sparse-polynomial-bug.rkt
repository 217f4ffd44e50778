#lang racket
;; expect: fails m
;; witness: (require 'm) (shift (list (term 1 1) (term 0 1)) 0)
;; As sparse-polynomial.rkt, with `(* n (term-exp t))` for `(+ n (term-exp t))`.
(module m racket
  (struct term (exp coef))
  (define (poly? p)
    (match p
      ['() #t]
      [(cons (term e c) rest)
       (and (natural? e) (exact-integer? c) (not (zero? c)) (poly? rest)
            (or (null? rest) (> e (term-exp (car rest)))))]
      [_ #f]))
  (define (add p q)
    (match* (p q)
      [('() q) q]
      [(p '()) p]
      [((cons (term e c) ps) (cons (term f d) qs))
       (cond [(> e f) (cons (car p) (add ps q))]
             [(< e f) (cons (car q) (add p qs))]
             [(zero? (+ c d)) (add ps qs)]
             [else (cons (term e (+ c d)) (add ps qs))])]))
  (define (shift p n) (map (λ (t) (term (* n (term-exp t)) (term-coef t))) p))
  (provide (struct-out term) (contract-out [add (-> poly? poly? poly?)] [shift (-> poly? natural? poly?)])))
