;; expect: proved
;; Beyond the paper: two lists of one length stay of one length.
(module pairs racket
  (define (zip xs ys)
    (cond [(null? xs) '()]
          [else (cons (cons (car xs) (car ys)) (zip (cdr xs) (cdr ys)))]))
  (define (count-down n) (if (= n 0) '() (cons n (count-down (- n 1)))))
  (define (squares n) (zip (count-down n) (map (λ (x) (* x x)) (count-down n))))
  (provide (contract-out [squares (-> natural? list?)])))
