;; expect: fails ladder
;; The bug: `natural?` in place of `exact-positive-integer?`.
(module ladder racket
  (define (rungs n) (if (= n 0) '() (cons n (rungs (- n 1)))))
  (define (flip xs done) (if (null? xs) done (flip (cdr xs) (cons (car xs) done))))
  (define (lowest n) (car (flip (rungs n) '())))
  (provide (contract-out [lowest (-> natural? exact-integer?)])))
