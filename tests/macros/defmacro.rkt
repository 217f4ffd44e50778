#lang racket
;; Macros without hygiene.
;; expect: output
(require compatibility/defmacro)

(define-macro (while test . body)
  (let ([again (gensym)])
    `(let ,again () (when ,test ,@body (,again)))))
(defmacro aif (test yes no) `(let ([it ,test]) (if it ,yes ,no)))
(define-macro total (λ numbers (apply + numbers)))
(define-macro (flip items) (list->vector (reverse (vector->list items))))

(define n 0)
(while (< n 3) (displayln n) (set! n (+ n 1)))
(aif (memv 2 '(1 2 3)) (cdr it) 'none)
(list (total 1 2 3) (flip #(a "b" (c . d))))

;; A list that is passed through keeps its own scopes.
(define-syntax-rule (plus-one operand) (let ([x 1]) (aif #t (+ x operand) 0)))
(let ([x 10]) (plus-one x))

;;> 0
;;> 1
;;> 2
;;> '(3)
;;> '(6 #((c . d) "b" a))
;;> 11
