#lang racket
;; Recursion keeps its results, and the order of its effects and errors, when it is unrolled, copied for a closure or
;; turned into a loop.
;; expect: output
;;> 0
;;> 1
;;> 1
;;> 55
;;> -5
;;> 13.0
;;> 9
;;> -0.0
;;> -1180591620717411303424
;;> refused
;;> 4321012105
;;> 1
;;> 2
;;> refused
;;> 9
;;> 61
;;> 7
;;> 1152921504606846976
;;> 123(1 4 9)
;;> refused
;;> ((2 3 . end) #f)
;;> refused
;;> 4999950000
;;> (fixed)
;;> (fixed)
;;> (2305843009213693950)
;;> refused
;;> refused
;;> (pair)
;;> (3)
;;> (3)
;;> (guarded)
;;> refused

(define-syntax-rule (attempt body)
  (displayln (with-handlers ([exn:fail:contract? (λ (_) 'refused)]) body)))

(define (fibonacci n)
  (if (< n 2) n (+ (fibonacci (- n 1)) (fibonacci (- n 2)))))

(for ([n (list 0 1 2 10 -5 7.0 11/2 -0.0 (- (expt 2 70)) 'five)])
  (attempt (fibonacci n)))

(define (visit n)
  (display n)
  (if (< n 2) 1 (+ (visit (- n 1)) (visit (- n 2)))))
(attempt (visit 4))

(define (leaves tree)
  (if (null? (car tree)) 1 (+ (leaves (car tree)) (leaves (cdr tree)))))
(for ([tree '((()) ((()) ()) ((()) . 5))])
  (attempt (leaves tree)))

(define (ackermann m n)
  (cond [(zero? m) (+ n 1)]
        [(zero? n) (ackermann (- m 1) 1)]
        [else (ackermann (- m 1) (ackermann m (- n 1)))]))
(for ([arguments '((2 3) (3 3) (2 2.0) (0 1152921504606846975))])
  (attempt (apply ackermann arguments)))

(define (convert change items end)
  (cond [(null? items) (end)]
        [(eq? (car items) 'skip) (convert change (cdr items) end)]
        [else (cons (change (car items)) (convert change (cdr items) end))]))

(attempt (convert (λ (item) (display item) (* item item)) '(1 skip 2 3) list))
(attempt (convert (λ (item) (- item)) '(1 2 three) list))
(attempt (let ([dotted (convert (λ (item) (+ item 1)) '(1 2) (λ () 'end))]) (list dotted (list? dotted))))
(attempt (convert values '(1 2) (λ () (values 1 2))))

;; The list grows through many collections.
(define (count-up from to)
  (if (< from to) (cons (box from) (count-up (+ from 1) to)) '()))
(attempt (for/sum ([item (in-list (count-up 0 100000))]) (unbox item)))

;; Calls of closures that may be tiny ones.
(define (constant value) (λ (_ __ ___) value))
(define actions
  (list (constant 'fixed) (λ (a b _) (+ a b)) (λ (a _ __) (car a)) (λ all (length all))
        (contract (-> number? any/c any/c any) (constant 'guarded) 'supplier 'user)))
(define (act action value) (list (action value value value)))
(for* ([action actions] [value (list 1152921504606846975 '(pair))])
  (attempt (act action value)))
