;; expect: fails pairs
;; The bug: `(zip (count-down (+ n 1))` in place of `(zip (count-down n)`.
(module pairs racket
  (define (zip xs ys)
    (cond [(null? xs) '()]
          [else (cons (cons (car xs) (car ys)) (zip (cdr xs) (cdr ys)))]))
  (define (count-down n) (if (= n 0) '() (cons n (count-down (- n 1)))))
  (define (squares n) (zip (count-down (+ n 1)) (map (λ (x) (* x x)) (count-down n))))
  (provide (contract-out [squares (-> natural? list?)])))
