#lang racket
;; expect: unsafe late
;; A client's hook runs the handlers while `late` is still defining its variables.
(module hooks racket
  (define handler void)
  (define hook void)
  (define (on-change! new) (set! hook new))
  (define (run-handler) (handler))
  (define (register! new) (set! handler new) (hook))
  (provide (contract-out [on-change! (-> (-> any) any)] [run-handler (-> any)] [register! (-> (-> any) any)])))
(module late racket
  (require (submod ".." hooks))
  (register! (λ () limit))
  (define limit (random 5)))
