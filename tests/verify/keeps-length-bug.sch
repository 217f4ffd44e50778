;; expect: fails each
;; The bug: `(null? xs) '(end)` in place of `(null? xs) '()`.
(module each racket
  (define (each f xs) (if (null? xs) '(end) (cons (f (car xs)) (each f (cdr xs)))))
  (provide (contract-out
            [each (->i ([f (-> any/c any/c)] [xs list?])
                       [ys (xs) (and/c list? (λ (ys) (= (length ys) (length xs))))])])))
