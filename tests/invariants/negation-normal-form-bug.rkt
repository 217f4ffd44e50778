#lang racket
;; expect: fails m
;; witness: (require 'm) (normalise (neg (neg (neg (neg 'p)))))
;; As negation-normal-form.rkt, with `[(neg (neg a)) a]` for `[(neg (neg a)) (normalise a)]`.
(module m racket
  (struct neg (part))
  (struct conj (left right))
  (struct disj (left right))
  (define (formula? f)
    (match f
      [(? symbol?) #t]
      [(neg a) (formula? a)]
      [(or (conj a b) (disj a b)) (and (formula? a) (formula? b))]
      [_ #f]))
  (define (normal? f)
    (match f
      [(? symbol?) #t]
      [(neg a) (symbol? a)]
      [(or (conj a b) (disj a b)) (and (normal? a) (normal? b))]
      [_ #f]))
  (define (normalise f)
    (match f
      [(? symbol?) f]
      [(conj a b) (conj (normalise a) (normalise b))]
      [(disj a b) (disj (normalise a) (normalise b))]
      [(neg (? symbol?)) f]
      [(neg (neg a)) a]
      [(neg (conj a b)) (disj (normalise (neg a)) (normalise (neg b)))]
      [(neg (disj a b)) (conj (normalise (neg a)) (normalise (neg b)))]))
  (provide (struct-out neg) (struct-out conj) (struct-out disj)
           (contract-out [normalise (-> formula? normal?)])))
