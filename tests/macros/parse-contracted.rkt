#lang racket
;; expect: output
;; `expr/c` puts a contract on a macro's operand.
(require (for-syntax syntax/parse))
(define-syntax (twice use)
  (syntax-parse use
    [(_ f x)
     #:declare f (expr/c #'(-> integer? integer?))
     #'(let ([g f.c]) (g (g x)))]))
(twice add1 1)
(define (first-lines e) (take (string-split (exn-message e) "\n") 3))
(with-handlers ([exn:fail:contract? first-lines]) (twice number->string 1))
(with-handlers ([exn:fail:contract? (λ (e) 'refused)]) (twice values 'one))
;;> 3
;;> '("twice: contract violation" "  expected: integer?" "  given: \"1\"")
;;> 'refused
