#lang racket
;; expect: output
;; evaluator: no
;; A keyword that was not given is not passed on, whatever lies behind the wrapper.
(require "lib/show.rkt")
(define (label text #:left [left "<"] #:right [right ">"]) (string-append left text right))
(define/contract plain (-> string? string?) label)
(define/contract roomy (->* (string?) (#:left string? #:right string?) string?) plain)
(define/contract whole (->* (string?) (#:left string? #:right string?) string?) label)
(show (roomy "a") (whole "a") (whole "a" #:right "]") (whole "a" #:left "[" #:right "]"))
(define/contract needy (-> string? #:left string? string?) label)
(show (roomy "a" #:right "]") (needy "a" #:left "(") (needy "a") (needy "a" #:left "(" #:right ")"))

(define/contract (same x) (parametric->/c (a) (-> a a)) x)
(define/contract (choose x #:or [other x]) (parametric->/c (a) (->* (a) (#:or a) a)) other)
(show (same 1) (choose 1) (choose 1 #:or 2))
;;> "<a>"
;;> "<a>"
;;> "<a]"
;;> "[a]"
;;> plain: contract violation
;;>   expected: no keywords
;;>   given: #:right
;;>   in: (-> string? string?)
;;>   contract from: (definition plain)
;;>   blaming: keywords.rkt
;;>    (assuming the contract is correct)
;;>   at: keywords.rkt:7:17
;;> "(a>"
;;> needy: contract violation
;;>   expected required keyword #:left
;;>   in: (-> string? #:left string? string?)
;;>   contract from: (definition needy)
;;>   blaming: keywords.rkt
;;>    (assuming the contract is correct)
;;>   at: keywords.rkt:11:17
;;> needy: contract violation
;;>   received: unexpected keyword argument #:right
;;>   in: (-> string? #:left string? string?)
;;>   contract from: (definition needy)
;;>   blaming: keywords.rkt
;;>    (assuming the contract is correct)
;;>   at: keywords.rkt:11:17
;;> 1
;;> 1
;;> 2
