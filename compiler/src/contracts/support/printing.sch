;; Printing data that has proxies in it. The printer looks behind them, so the elements are read here first.

;; A value that the printer shows as the program sees this one. A cycle is not read.
(define (as-printed value)
  (if (%shows-proxy? value) (as-seen value) value))

(define (results-as-printed results)
  (%list->values (map (lambda (result) (as-printed result)) results)))

;; It is copied only where a guard has changed something, so a guard that is left out cannot show.
(define (as-seen value)
  (let* ([target (bare value)]
         [stored (%shown-parts target)]
         [seen (map (lambda (part) (as-seen part)) (if (and (proxy? value) (pair? stored)) (read-parts value stored) stored))])
    (cond [(equal? seen stored) value]
          [(pair? target) (cons (car seen) (car (cdr seen)))]
          [(hash? target)
           (let next ([table (%empty-immutable-like target)] [rest seen])
             (if (null? rest) table (next (hash-set table (car rest) (car (cdr rest))) (cdr (cdr rest)))))]
          [else (%with-parts target seen)])))

(define (read-parts value stored)
  (if (hash? (bare value))
      (foldr (lambda (entry rest) (cons (car entry) (cons (cdr entry) rest)))
             '()
             (outgoing-entries value (hash->list (bare value))))
      (let next ([index 0] [rest stored])
        (if (null? rest) '() (let ([part (outgoing value index (car rest))]) (cons part (next (+ index 1) (cdr rest))))))))
