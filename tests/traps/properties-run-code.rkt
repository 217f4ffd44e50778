#lang racket
;; expect: output
;; Code that runs inside a call, a loop, a message or a predicate, and changes what has just been tested.
(define items '(1))
(define runs 0)
(define (empty!) (set! items '()) (set! runs (add1 runs)))
(define-syntax-rule (after action ...)
  (list (with-handlers ([exn:fail? (λ (_) 'caught)])
          (set! items '(1))
          (when (pair? items) action (car items)))
        ...))
(struct called () #:property prop:procedure (λ (self) (empty!)))
(struct walked () #:property prop:sequence (λ (self) (empty!) '()))
(struct named () #:property prop:object-name (λ (self) (empty!) 'name))
(struct shown (n) #:property prop:custom-write (λ (self port mode) (empty!) (write (/ 1 (shown-n self)) port)))
(struct compared () #:property prop:equal+hash (list (λ (a b same?) (empty!) #t) (λ (a hash) 0) (λ (a hash) 0)))
(define/contract (only-reals n) (-> real? any) n)
(define/contract hidden (vectorof any/c) (vector (shown 1)))
(define table (make-hash (list (cons (compared) 1))))
(after (hash-ref (hash) 1 (called)) (for ([x (walked)]) x) (object-name (named)) (~a hidden)
       (with-handlers ([void void]) (car (shown 1))) (with-handlers ([void void]) (only-reals (shown 1)))
       (member (list (compared)) (list (list (compared)))) (hash-remove! table (compared)) (~a 1))

;; A printer's own checks are made, though only a message runs it.
(with-handlers ([exn:fail:contract:divide-by-zero? (λ (_) 'divided)])
  (with-handlers ([exn:fail:contract:blame? exn-message]) (only-reals (shown 0))))

;; A predicate that always holds still compares.
(define/contract (accept x) (-> (λ (x) (equal? x (compared)) #t) any) x)
(set! runs 0)
(void (accept (compared)))
runs

;; Each run of a form has its own instances.
(define (kind) (struct kind (content)) (cons (kind 1) (λ (x) (if (kind? x) (kind-content x) '()))))
(with-handlers ([exn:fail? (λ (_) 'caught)]) (add1 ((cdr (kind)) (car (kind)))))
;;> '(caught caught caught caught caught caught caught caught 1)
;;> 'divided
;;> 1
;;> 'caught
