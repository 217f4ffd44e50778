;; expect: fails top
;; flags: --simple --closed
;; The baseline knows nothing of a recursive function's result, but must go on after the call.
(define (copy source)
  (let collect ([index (vector-length source)] [items '()])
    (if (> index 0) (collect (- index 1) (cons 'item items)) (cons source items))))
(copy (vector 1 2 3))
(car (read))
