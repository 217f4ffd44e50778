#lang racket
;; Long-lived data: a large table of trees stays alive while its entries are replaced one by one.
;; expect: output
;; args: 100
;;> 13428

(module forest racket
  (provide (contract-out [grow (-> natural? tree/c)] [weight (-> tree/c exact-integer?)]))

  (struct branch (left right mark))

  (define tree/c (or/c null? branch?))

  (define (grow depth)
    (if (= depth 0) '() (branch (grow (- depth 1)) (grow (- depth 1)) depth)))

  (define (weight tree)
    (if (null? tree) 0 (+ (branch-mark tree) (weight (branch-left tree)) (weight (branch-right tree))))))

(require 'forest "lib/input.rkt")

(define steps (size 300000))
(define plots (+ 1 (quotient steps 8)))
(define table (make-vector plots '()))

(let replant ([step 0] [seed 1] [felled 0])
  (if (< step steps)
      (let* ([plot (modulo seed plots)] [old (weight (vector-ref table plot))])
        (vector-set! table plot (grow (+ 3 (modulo seed 5))))
        (replant (+ step 1) (scramble seed) (+ felled old (weight (grow 5)))))
      (printf "~a\n" felled)))
