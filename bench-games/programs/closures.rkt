#lang racket
;; Closures: a small language is compiled to nested closures, which then run a program.
;; expect: output
;; args: 30
;;> 441

(module language racket
  (provide (contract-out [compile-term (-> any/c (listof symbol?) (-> list? any/c))]))

  (define (position name scope)
    (cond [(null? scope) (error 'compile-term "unbound variable")]
          [(eq? name (car scope)) 0]
          [else (+ 1 (position name (cdr scope)))]))

  (define (variable depth)
    (case depth
      [(0) (lambda (env) (car env))]
      [(1) (lambda (env) (cadr env))]
      [else (lambda (env) (let walk ([env env] [depth depth])
                            (if (= depth 0) (car env) (walk (cdr env) (- depth 1)))))]))

  (define (operation name left right)
    (case name
      [(+) (lambda (env) (+ (left env) (right env)))]
      [(*) (lambda (env) (* (left env) (right env)))]
      [(-) (lambda (env) (- (left env) (right env)))]
      [(/) (lambda (env) (quotient (left env) (right env)))]
      [(%) (lambda (env) (remainder (left env) (right env)))]
      [(=) (lambda (env) (= (left env) (right env)))]
      [(call) (lambda (env) ((left env) (right env)))]
      [else (error 'compile-term "unknown operation")]))

  (define (compile-term term scope)
    (cond [(symbol? term) (variable (position term scope))]
          [(not (pair? term)) (lambda (env) term)]
          [(eq? (car term) 'if)
           (let ([parts (map (lambda (part) (compile-term part scope)) (cdr term))])
             (let ([test (car parts)] [yes (cadr parts)] [no (caddr parts)])
               (lambda (env) (if (test env) (yes env) (no env)))))]
          ;; (fun self parameter body)
          [(eq? (car term) 'fun)
           (let ([body (compile-term (cadddr term) (cons (caddr term) (cons (cadr term) scope)))])
             (lambda (env)
               (letrec ([self (lambda (argument) (body (cons argument (cons self env))))]) self)))]
          [else (operation (car term) (compile-term (cadr term) scope) (compile-term (caddr term) scope))])))

(require 'language "lib/input.rkt")

;; The steps that all the Collatz sequences up to a limit take.
(define program
  '(call (fun outer steps
              (call (fun total n (if (= n 0) 0 (+ (call steps n) (call total (- n 1))))) limit))
         (fun steps n
              (if (= n 1) 0 (+ 1 (call steps (if (= (% n 2) 0) (/ n 2) (+ (* 3 n) 1))))))))

(printf "~a\n" ((compile-term program '(limit)) (list (size 150000))))
