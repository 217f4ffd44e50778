;; expect: fails digits
;; The bug: `(= n 0) ""` in place of `(= n 0) 0`.
(module digits racket
  (define (width n) (if (= n 0) "" (string-length (number->string (width (- n 1))))))
  (provide (contract-out [width (-> natural? natural?)])))
