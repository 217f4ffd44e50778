#lang racket
;; expect: output
;; Every guard runs before any binding is installed, and the last of two bindings counts.
(define p (make-parameter 1))
(define q (make-parameter 1 (λ (v) (+ v (p)))))
(parameterize ([p 10] [q 5]) (list (p) (q)))
(parameterize ([p 2] [p 3]) (p 4) (p))
(parameterize ([p 2] [p 3]) (p))
(list (p) (q))
;;> '(10 6)
;;> 4
;;> 3
;;> '(1 1)
