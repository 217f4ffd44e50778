#lang racket/base
;; `racket/splicing`.
;; expect: output
(require racket/splicing racket/stxparam (for-syntax racket/base))

(define count 10)
(splicing-let ([count (+ count 1)] [old count] [named (λ () 0)])
  (define (next!) (set! count (+ count 1)) (list count old named)))
(list (next!) (next!) count)
(splicing-let-values ([(a b) (values 1 2)] [() (values)]) (define sum (+ a b)) sum)
(splicing-letrec ([even? (λ (n) (or (= n 0) (odd? (- n 1))))] [odd? (λ (n) (and (> n 0) (even? (- n 1))))])
  (define parity (even? 7)))
parity

(define-syntax-rule (one) 1)
(splicing-let-syntax ([one (λ (form) #'(+ (one) 10))]) (define eleven (one)))
(splicing-letrec-syntax ([all (syntax-rules () [(_) '()] [(_ x y ...) (cons x (all y ...))])]) (define both (all 1 2)))
(list eleven both (one))

(define (inside)
  (splicing-local [(define hidden 4) (struct pair (left right))]
    (splicing-let ([hidden (* hidden 2)])
      (define shown (pair-left (pair hidden 0)))))
  (+ shown (splicing-let ([x 1]) (+ x 2))))
(inside)

(define-syntax-parameter place (λ (form) #'"home"))
(splicing-syntax-parameterize ([place (λ (form) #'"away")]) (define (trip) (place)))
(list (trip) (place))

(define level (make-parameter 0 (λ (n) (* n 2))))
(splicing-parameterize ([level 1])
  (define first-level (level))
  (level 5)
  (begin (struct mark (level)) (define-syntax-rule (now) (level)))
  (define-values (second-level) (mark-level (mark (now)))))
(list first-level second-level (level))

;;> '((12 10 #<procedure:named>) (13 10 #<procedure:named>) 10)
;;> 3
;;> #f
;;> '(11 (1 2) 1)
;;> 11
;;> '("away" "home")
;;> '(2 10 0)
