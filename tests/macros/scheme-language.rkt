#lang scheme
;; `scheme` prints values as `write` does.
;; expect: output
(define-struct point (x y) #:transparent)
(define-struct (pixel point) (colour))
'(1 a "b")
(list (make-point 1 'a) (point-x (make-pixel 2 3 'red)) (box 'a))
(format "~v ~e" '(a) 'b)
(with-handlers ([void exn-message]) (car 'a))
(nest ([let ([x 1])] [when x] [let ([y 2])]) (list x y))
(pretty-print '(a "b"))

;;> (1 a "b")
;;> (#(struct:point 1 a) 2 #&a)
;;> "(a) b"
;;> "car: contract violation\n  expected: pair?\n  given: a"
;;> (1 2)
;;> (a "b")
