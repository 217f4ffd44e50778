#lang racket
;; expect: fails m
;; The fault needs a well-scoped program, written as nested lists, that reads a variable on the right of a sum.
(module m racket
  (define (closed? e bound)
    (match e
      [(? exact-integer?) #t]
      [(? symbol?) (memq e bound)]
      [`(+ ,a ,b) (and (closed? a bound) (closed? b bound))]
      [`(let ,(? symbol? x) ,value ,body) (and (closed? value bound) (closed? body (cons x bound)))]
      [_ #f]))
  (define (run e [env '()])
    (match e
      [(? exact-integer?) e]
      [(? symbol?) (cdr (assq e env))]
      [`(+ ,a ,b) (+ (run a env) (run b '()))]
      [`(let ,x ,value ,body) (run body (cons (cons x (run value env)) env))]))
  (provide (contract-out [run (-> (λ (e) (closed? e '())) exact-integer?)])))
