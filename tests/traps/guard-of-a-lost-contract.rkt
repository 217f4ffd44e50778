#lang racket
;; expect: error guarded: broke its own contract
;; stdin: 1
;; A predicate that opens a guarded box may raise, also where the verifier cannot follow the guard.
(define other (if (eq? (read) 1) (-> any) symbol?))
(define cell (box 1))
(define/contract guarded (or/c (box/c integer?) other) cell)
(define/contract (f b) (-> (λ (b) (when (box? b) (unbox b)) #t) any) 'done)
(set-box! cell 'wrong)
(displayln (f guarded))
