#lang racket
;; Says on one line what a call did. Racket and scvc both run this file.

(require racket/fixnum racket/flonum)

(provide outcome of-any-arity)

;; Racket checks the arity of a function that it is given at once, and scvc when it calls the function.
(define (of-any-arity function)
  (define (given . arguments) (apply function arguments))
  given)

;; The results or the kind of error, then what was printed, and the arguments as the call left them.
(define (outcome function . arguments)
  (define printed (open-output-string))
  (define results
    (with-handlers ([(λ (raised) #t) kind-of])
      (parameterize ([current-input-port (open-input-string "")]
                     [current-output-port printed]
                     [current-error-port printed])
        (map show (call-with-values (λ () (apply function arguments)) list)))))
  (if (list? results)
      (on-one-line (format "~s" (list results (get-output-string printed) (map show-argument arguments))))
      (format "error: ~a" results)))

(define (on-one-line text)
  (string-replace (string-replace text "\n" "␊") "\r" "␍"))

(define (kind-of raised)
  (cond
    [(exn:fail:contract:divide-by-zero? raised) 'divide-by-zero]
    [(exn:fail:contract? raised) 'contract]
    [(exn:fail:read? raised) 'read]
    [(exn:fail? raised) 'fail]
    [else 'raised]))

;; Tables and sets keep no order that a program may count on, and a sequence may have no end.
(define (show value)
  (define (sorted items) (sort (map (λ (item) (format "~s" (show item))) items) string<?))
  (cond
    [(pair? value) (cons (show (car value)) (show (cdr value)))]
    [(vector? value) (vector-map show value)]
    [(hash? value) (list (if (immutable? value) 'hash 'hash!) (sorted (hash->list value)))]
    [(or (set? value) (set-mutable? value) (set-weak? value)) (list (if (set? value) 'set 'set!) (sorted (set->list value)))]
    [(procedure? value) 'procedure]
    [(port? value) 'port]
    [(promise? value) 'promise]
    [(or (null? value) (number? value) (string? value) (bytes? value) (mpair? value)) value]
    [(or (flvector? value) (fxvector? value)) value]
    [(sequence? value) (cons 'sequence (for/list ([index 6] [items (in-values-sequence value)]) (show items)))]
    [else value]))

(define (show-argument value)
  (cond
    [(and (port? value) (port-closed? value)) 'closed]
    [(input-port? value) (port->bytes value)]
    [(output-port? value) (get-output-bytes value)]
    [(or (pair? value) (vector? value) (hash? value) (set-mutable? value) (string? value) (bytes? value) (box? value)
         (mpair? value))
     (show value)]
    [else '_]))
