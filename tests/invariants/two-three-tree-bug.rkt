#lang racket
;; expect: fails m
;; witness: (require 'm) (for/fold ([t #f]) ([x '(1 9 3 5 7 4 6 4 5 4 4)]) (insert t x))
;; As two-three-tree.rkt, with `(up (two l a p) y q)` for `(up (two l a p) y (two q b r))`.
(module m racket
  (struct two (l a r))
  (struct three (l a m b r))
  (struct up (l a r))
  (define (height t)
    (cond [(two? t) (+ 1 (height (two-l t)))]
          [(three? t) (+ 1 (height (three-l t)))]
          [else 0]))
  (define (balanced? t)
    (match t
      [#f #t]
      [(two l a r) (and (exact-integer? a) (balanced? l) (balanced? r) (= (height l) (height r)))]
      [(three l a m b r)
       (and (exact-integer? a) (exact-integer? b) (balanced? l) (balanced? m) (balanced? r)
            (= (height l) (height m) (height r)))]
      [_ #f]))
  (define (ins t x)
    (match t
      [#f (up #f x #f)]
      [(two l a r)
       (if (< x a)
           (match (ins l x) [(up p y q) (three p y q a r)] [l (two l a r)])
           (match (ins r x) [(up p y q) (three l a p y q)] [r (two l a r)]))]
      [(three l a m b r)
       (cond [(< x a) (match (ins l x) [(up p y q) (up (two p y q) a (two m b r))] [l (three l a m b r)])]
             [(< x b) (match (ins m x) [(up p y q) (up (two l a p) y q)] [m (three l a m b r)])]
             [else (match (ins r x) [(up p y q) (up (two l a m) b (two p y q))] [r (three l a m b r)])])]))
  (define (insert t x) (match (ins t x) [(up l a r) (two l a r)] [t t]))
  (provide (contract-out [insert (-> balanced? exact-integer? balanced?)])))
