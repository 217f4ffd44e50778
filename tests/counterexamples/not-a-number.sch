;; expect: fails size
(module size racket
  (define (size x) (if (< x 0) (- x) x))
  (provide (contract-out [size (-> real? (>=/c 0))])))
