#lang racket
;; expect: fails main
;; A file that has exports may also go wrong in `main`, with no client.
(define (twice n) (* 2 n))
(provide (contract-out [twice (-> natural? natural?)]))
(module+ main
  (displayln (vector-ref #(a b) (if (eq? (read) 7) (twice 1) 0))))
