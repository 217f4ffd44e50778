;; expect: error vector-ref
;; stdin: 1
;; A monitor runs the projection and never the first-order test, so that test says nothing of what follows.
(define (ok? l) (or (null? l) (and (car l) (ok? (cdr l)))))
(define element/c (make-flat-contract #:first-order (λ (x) (real? x)) #:projection (λ (blame) (λ (x) x))))
(define/contract (low l) (-> (and/c (listof element/c) ok?) any) (- (length l) 2))
(displayln (vector-ref (vector 0 1) (low (list (read)))))
