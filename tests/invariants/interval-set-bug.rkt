#lang racket
;; expect: fails m
;; witness: (require 'm) (add (add '() 0 1) 1 2)
;; As interval-set.rkt, with `(<= b low)` for `(< b low)`.
(module m racket
  (struct span (low high))
  (define (apart? spans floor)
    (match spans
      ['() #t]
      [(cons (span low high) more) (and (exact-integer? low) (exact-integer? high)
                                        (or (not floor) (< floor low)) (< low high)
                                        (apart? more high))]
      [_ #f]))
  (define (interval-set? spans) (apart? spans #f))
  (define (add spans low high)
    (match spans
      ['() (list (span low high))]
      [(cons (and first (span a b)) more)
       (cond [(< high a) (cons (span low high) spans)]
             [(<= b low) (cons first (add more low high))]
             [else (add more (min a low) (max b high))])]))
  (provide (contract-out [add (->i ([spans interval-set?] [low exact-integer?] [high (low) (and/c exact-integer? (>/c low))])
                                   [wider interval-set?])])))
