;; expect: fails m
;; The bug: a member is taken out after the test.
(module m racket
  (define (any-of numbers)
    (let ([members (list->set numbers)])
      (if (set-empty? members) 0 (set-first (set-remove members 0)))))
  (provide (contract-out [any-of (-> (listof natural?) any/c)])))
