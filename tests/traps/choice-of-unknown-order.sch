;; expect: error car: contract violation
;; stdin: #f 5
;; Whether a choice is flat is known only at run time. Its predicate has checks all the same.
(define choice (box (λ (v) (> (car v) 0))))
(when (read) (set-box! choice (-> any/c any)))
(define/contract x (or/c (unbox choice) string?) (read))
x
