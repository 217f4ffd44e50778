;; expect: error car: contract violation
;; stdin: 5
;; The body of a parametric contract is code, and its own checks can fail.
(define/contract (first-of x y) (parametric->/c [a] (-> a (λ (v) (> (car v) 0)) a)) x)
(first-of 1 (read))
