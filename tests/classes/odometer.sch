#lang racket
;; expect: proved
;; The classes are hidden, so their private fields keep their invariants, and a call by name reaches only their methods.
(module dashboard racket
  (define odometer%
    (class object%
      (init start)
      (define total start)
      (field [label 'none])
      (super-new)
      (define/private (add! km) (set! total (+ total km)))
      (define/public (margin) 0)
      (define/public (drive! km) (add! (+ km (margin))))
      (define/public (reading) total)))
  (define cautious% (class odometer% (super-new) (define/override (margin) (+ (super margin) 1))))
  (define (make-odometer start cautious?) (if cautious? (make-object cautious% start) (new odometer% [start start])))
  (define odometer/c (instanceof/c (class/c [drive! (->m natural? void?)] [reading (->m natural?)])))
  (provide (contract-out [make-odometer (-> natural? boolean? odometer/c)])))
