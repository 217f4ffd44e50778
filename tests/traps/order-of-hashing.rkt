#lang racket
;; expect: output
;; racket: no
;; evaluator: no
;; Hashing by identity hands out codes in turn, so a predicate that hashes must stay.
(struct k (n))
(define ks (for/list ([i 4]) (k i)))
(define/contract (f x) (-> (λ (x) (andmap k? (set->list (set x)))) any) x)
(for ([x (reverse ks)]) (f x))
(displayln (map k-n (set->list (list->set ks))))
;;> (0 1 2 3)
