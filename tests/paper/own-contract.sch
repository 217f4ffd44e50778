;; expect: proved
;; Section 3.8: the contract of a function is not assumed for its own recursive calls.
(module digits racket
  (define (width n) (if (= n 0) 0 (string-length (number->string (width (- n 1))))))
  (provide (contract-out [width (-> natural? natural?)])))
