;; expect: error cannot use before initialization
;; A recursive contract that is forced while its own definition runs.
(define (make)
  (define early/c (listof ((recursive-contract early/c #:flat) 1)))
  early/c)
(make)
