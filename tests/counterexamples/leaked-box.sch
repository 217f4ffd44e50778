;; expect: fails meter
;; The client must write into what it was given.
(module meter racket
  (define reading (box 0))
  (define (cell) reading)
  (define (next) (+ (unbox reading) 1))
  (provide (contract-out [cell (-> box?)] [next (-> number?)])))
