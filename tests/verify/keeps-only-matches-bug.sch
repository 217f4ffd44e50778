;; expect: fails select
;; flags: --model=paper
;; The bug: `[else (cdr xs)]` in place of `[else (select ok? (cdr xs))]`.
(module select racket
  (define (select ok? xs)
    (cond [(null? xs) '()]
          [(ok? (car xs)) (cons (car xs) (select ok? (cdr xs)))]
          [else (cdr xs)]))
  (provide (contract-out
            [select (->i ([ok? (-> any/c boolean?)] [xs list?]) [ys (ok?) (listof (λ (y) (ok? y)))])])))
