#lang racket
;; expect: blame b
;; stdin: 1
;; A predicate raises what the guard has wrapped, so the two guards must not merge.
(module a racket
  (define c (-> integer? (and/c (-> integer? any) (λ (f) (raise f)))))
  (provide c (contract-out [f c]))
  (define f (unbox (box (λ (n) (λ (x) x))))))
(module b racket
  (require (submod ".." a))
  (define g f)
  (provide (contract-out [g c])))
(require 'b)
(with-handlers ([procedure? (λ (h) (h 'no))]) (g (read)))
