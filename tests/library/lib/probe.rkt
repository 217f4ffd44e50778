#lang racket
;; Prints what functions give, so that the answers of scvc can be held against Racket's.

(provide probe probe/values try try/messages)

;; (probe (f ...) pool ...) calls each function with each choice of one argument per pool. A pool is
;; an expression for a list, evaluated afresh for every call, so a function may change its arguments.
;; A line shows the results for the whole last pool. An error shows as `!` and the first line of its
;; message, or as `!` alone for the function's own "contract violation".
(define-syntax-rule (probe (f ...) pool ...)
  (probe-all with-first-line '(f ...) (list f ...) (list (λ () pool) ...)))

;; The same for functions that fail where Racket's do, but not always in its words. An error is `!`.
(define-syntax-rule (probe/values (f ...) pool ...)
  (probe-all (λ (name e) "") '(f ...) (list f ...) (list (λ () pool) ...)))

(define-syntax-rule (try expression ...)
  (begin (try-one with-first-line 'expression (λ () expression)) ...))

(define-syntax-rule (try/messages expression ...)
  (begin (try-one (λ (name e) (string-append (type-of e) (exn-message e))) 'expression (λ () expression)) ...))

(define (try-one describe expression run)
  (printf "~s → ~a\n" expression (outcome describe #f run)))

(define (probe-all describe names functions pools)
  (for ([name names] [f functions])
    (let choose ([pools pools] [chosen '()])
      (define (arguments) (map (λ (pick) (pick)) (reverse chosen)))
      (define (picks) (build-list (length ((car pools))) (λ (index) (λ () (list-ref ((car pools)) index)))))
      (define (call . last) (outcome describe name (λ () (apply f (append (arguments) last)))))
      (define (line results) (printf "~a → ~a\n" (cons name (map show (arguments))) (string-join results " | ")))
      (cond
        [(null? pools) (line (list (call)))]
        [(null? (cdr pools)) (line (map call ((car pools))))]
        [else (for ([pick (picks)]) (choose (cdr pools) (cons pick chosen)))]))))

(define (outcome describe name run)
  (with-handlers ([exn? (λ (e) (string-append "!" (describe name e)))])
    (string-join (map show (call-with-values run list)) ", ")))

(define (type-of e)
  (cond
    [(exn:fail:contract:divide-by-zero? e) "zero:"]
    [(exn:fail:contract? e) ""]
    [(exn:fail:filesystem? e) "file:"]
    [(exn:fail:read? e) "read:"]
    [else "fail:"]))

(define (with-first-line name e)
  (let ([line (car (regexp-match #rx"[^\n]*" (exn-message e)))])
    (string-append (type-of e) (if (equal? line (format "~a: contract violation" name)) "" line))))

;; Tables and sets keep no order that a program may count on.
(define (show value)
  (define (sorted items) (sort (map (λ (item) (format "~s" item)) items) string<?))
  (cond
    [(hash? value) (format "~a~a" (if (immutable? value) "hash" "hash!") (sorted (hash->list value)))]
    [(set? value) (format "set~a" (sorted (set->list value)))]
    [(set-mutable? value) (format "set!~a" (sorted (set->list value)))]
    [(procedure? value) "λ"]
    [else (format "~s" value)]))
