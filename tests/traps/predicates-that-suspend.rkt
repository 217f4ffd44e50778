#lang racket
;; expect: output
;; evaluator: no
;; Each of these contracts holds, but its predicate must still run, and may be entered again.
(require racket/generator racket/control)
(define/contract (yielding x) (-> (λ (x) (yield x) #t) any) x)
(for/list ([x (in-generator (yielding 1) (yielding 2))]) x)

(define/contract (aborting x) (-> (λ (x) (abort 'aborted) #t) any) x)
(prompt (aborting 1))

(define/contract (forking x) (-> integer? (λ (x) (shift k (list (k #t) (k #t))))) x)
(reset (forking 1))

(define/contract (pausing x) (-> (λ (x) (sleep 0) #t) any) x)
(let* ([ran? #f] [other (thread (λ () (set! ran? #t)))])
  (for ([i 1000] #:break ran?) (pausing 1))
  ran?)

(define/contract row (vectorof (λ (x) (when (eq? x 'b) (shift k (cons 'read (k #f)))) #t)) (vector 'a))
(reset (vector-set! row 0 'b) '())

;; The check of a result runs for each return.
(define/contract (answer) (-> integer?) (shift k (k 1) (k 'one)))
(with-handlers ([exn:fail:contract:blame? (λ (e) 'blamed)]) (reset (answer)))

;; An abort carries what an inner call has sealed out to an outer one.
(define tag (make-continuation-prompt-tag))
(define (leak x inner?) (if inner? (abort/cc tag x) (call/prompt (λ () (sealing 2 #t)) tag values)))
(define sealing (contract (parametric->/c (a) (-> a boolean? a)) leak 'supplier 'user))
(with-handlers ([exn:fail:contract:blame? (λ (e) 'blamed)]) (sealing 1 #f))

;; A loop through its own contract keeps one pending check, though each round suspends.
(define checks 0)
(define (counted? x) (set! checks (+ checks 1)) #t)
(define count-down (invariant-assertion (-> integer? counted?) (λ (n) (yield n) (if (= n 0) 'done (count-down (- n 1))))))
(list (for/sum ([n (in-generator (count-down 100))]) n) (<= checks 2))
;;> '(1 2)
;;> 'aborted
;;> '(1 1)
;;> #t
;;> '(read)
;;> 'blamed
;;> 'blamed
;;> '(5050 #t)
