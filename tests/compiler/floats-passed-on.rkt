#lang racket
;; A float that is only passed on survives collections, also if it is too large or small for a word.
;; expect: output
;; env: SCVC_GC_STRESS=1
;; stdin: 3
;;> '((3e+300 (0 1 2) 3e+300) (4.5 (0 1 2) 4.5) (3e-300 (0 1 2) 3e-300))
;;> '(1.5 -inf.0)

(struct reading (value))
(define count (read))
(define readings (for/list ([scale '(1e300 1.5 1e-300)]) (reading (* scale (exact->inexact count)))))

(define (numbers-from n) (if (< n count) (cons n (numbers-from (+ n 1))) '()))

(for/list ([next readings])
  (let* ([value (reading-value next)] [get (λ () value)] [numbers (numbers-from 0)])
    (list value numbers (get))))

;; Ways meet here of which only some have decoded the float.
(filter (λ (x) #t) '(1.5 -inf.0))
