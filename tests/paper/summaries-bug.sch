;; expect: fails queue
;; The bug: `(>= n 0)` in place of `(> n 0)`.
(module queue racket
  (define (tickets n) (if (= n 0) '() (cons n (tickets (- n 1)))))
  (define (turn waiting done) (if (null? waiting) done (turn (cdr waiting) (cons (car waiting) done))))
  (define (first-served n)
    (let ([waiting (tickets n)])
      (if (>= n 0) (car (turn waiting '())) 0)))
  (provide (contract-out [first-served (-> natural? natural?)])))
