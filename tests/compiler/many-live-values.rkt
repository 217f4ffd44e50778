#lang racket
;; A function may hold hundreds of values of every sort at once, across loops and collections.
;; expect: output
;; stdin: 3
;; env: SCVC_GC_STRESS=4096
;;> 258
;;> '(3 255)
;;> 98304.0
;;> '(16581375 85 16581375)

;; Binds 256 names, each to its own number made into a value by `make`, and passes them all to `use`.
(define-syntax doubling
  (syntax-rules ()
    [(_ () make use (number ...)) (naming make use (number ...) ())]
    [(_ (step more ...) make use (number ...)) (doubling (more ...) make use (number ... (+ number step) ...))]))
(define-syntax naming
  (syntax-rules ()
    [(_ make use () (name ...)) (use name ...)]
    [(_ make use (number more ...) (name ...)) (let ([new (make number)]) (naming make use (more ...) (name ... new)))]))
(define-syntax-rule (with-many make use) (doubling (1 2 4 8 16 32 64 128) make use (0)))

(define x (read))
(define-syntax-rule (sum-in-a-loop name ...) (for/sum ([turn (in-range x)]) (+ (* turn name) ...)))

(vector-ref (with-many (λ (n) (+ x n)) vector) 255)
(last (with-many (λ (n) (list x n)) list))
(with-many (λ (n) (* (exact->inexact (string-length (~a x))) (+ n 0.5))) sum-in-a-loop)
(for/list ([turn (in-range x)]) (with-many (λ (n) (if (odd? turn) (/ n x) (expt n x))) max))
