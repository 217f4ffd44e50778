#lang racket
;; A number is a contract that compares with `=`, but NaN admits itself.
;; expect: blame top
;; stdin: +nan.0
;;> '(#t #f #t #f)
;;> +nan.0

(module m racket
  (define (same x) x)
  (provide (contract-out [same (-> (or/c +nan.0 1) +nan.0)] [rename same other (-> (not/c +nan.0) any)])))
(require 'm)

(define given (read))
(define admits? (flat-contract given))
(list (admits? +nan.0) (admits? 0) ((one-of/c +nan.0) given) ((not/c +nan.0) given))
(same given)
(other given)
