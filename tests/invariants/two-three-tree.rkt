#lang racket
;; expect: proved
;; Insertion gives a tree, or a struct with the halves of a node that has split.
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
             [(< x b) (match (ins m x) [(up p y q) (up (two l a p) y (two q b r))] [m (three l a m b r)])]
             [else (match (ins r x) [(up p y q) (up (two l a m) b (two p y q))] [r (three l a m b r)])])]))
  (define (insert t x) (match (ins t x) [(up l a r) (two l a r)] [t t]))
  (provide (contract-out [insert (-> balanced? exact-integer? balanced?)])))
