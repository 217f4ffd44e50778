#lang racket
(require "lib/probe.rkt")

(define-syntax-rule (vectors) (list (vector) (vector 3 1 2) #(5 4) '(1)))
(define counts '(0 1 3 4 -1 1.0))
(define ((after f) target . arguments) (apply f target arguments) target)

(probe (vector? vector-length vector->list vector->immutable-vector vector->values vector-empty? vector-copy immutable?
        vector-append list->vector vector vector-immutable)
       (vectors))
(probe (vector-ref vector-take vector-drop vector-take-right vector-drop-right vector-split-at vector-split-at-right
        vector-copy)
       (vectors) counts)
(probe (vector-copy) (list (vector 3 1 2)) counts counts)
(probe ((after vector-set!) (after vector-set*!)) (vectors) counts '(x))
(probe ((after vector-fill!)) (vectors) '(x))
(probe ((after vector-copy!)) (list (vector 1 2 3) #(1 2 3)) counts (vectors))
(probe (vector-append) (vectors) (vectors))
(probe (make-vector) counts)
(probe (make-vector) counts '(x))
(probe (build-vector) counts (list add1 5))
(probe/values (vector-map vector-map! vector-count vector-filter vector-filter-not) (list odd?) (vectors))
(probe/values (vector-map vector-map! vector-count) (list +) (list (vector 1 2)) (vectors))
(probe/values (vector-argmin vector-argmax) (list - 5) (vectors))
(probe (vector-member vector-memv vector-memq) '(1 9) (vectors))
(probe (vector-sort (after vector-sort!)) (vectors) (list < >))
(probe (box? unbox box box-immutable (λ (v) (immutable? (box-immutable v)))) (list (box 1) '#&2 3))
(probe ((after set-box!)) (list (box 1) '#&2 3) '(x))
(try (let ([v (vector 1 2 3 4)]) (vector-copy! v 1 v 0 3) v) (let ([v (vector 1 2 3 4)]) (vector-copy! v 0 v 1) v)
     (vector-map + #(1) #(2) #(3)) (vector-sort #(3 -2 1 0) < 0 3 #:key abs) (vector-append #(1) #() #(2))
     (let ([v (vector 1)]) (vector-set! v 0 v) v))

(probe (vector-append) '(#() #(1)) '(#() #(a b)) '(#() #(3)))
