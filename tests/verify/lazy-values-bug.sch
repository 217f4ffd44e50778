;; expect: fails m
;; The bug: `(- from 1)` in place of `(+ from 1)`.
(module m racket
  (define (counting from) (stream-cons from (counting (- from 1))))
  (define (tenth-after n) (force (delay (stream-ref (counting n) 10))))
  (define (bumped items) (map (curry + 1) items))
  (provide (contract-out [tenth-after (-> natural? natural?)] [bumped (-> (listof natural?) (listof positive?))])))
