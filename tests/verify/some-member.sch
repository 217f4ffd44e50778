;; expect: proved
;; A set that is not empty has a first member.
(module m racket
  (define (any-of numbers)
    (let ([members (list->set numbers)])
      (if (set-empty? members) 0 (set-first members))))
  (provide (contract-out [any-of (-> (listof natural?) any/c)])))
