;; expect: fails m
;; The bug: `(<=/c` in place of `(</c`.
(module m racket
  (define (nth items index) (if (zero? index) (car items) (nth (cdr items) (- index 1))))
  (provide (contract-out [nth (->i ([items list?] [index (items) (and/c integer? (>=/c 0) (<=/c (length items)))]) any)])))
