;; expect: proved
;; The verifier sees through promises, streams and `curry`.
(module m racket
  (define (counting from) (stream-cons from (counting (+ from 1))))
  (define (tenth-after n) (force (delay (stream-ref (counting n) 10))))
  (define (bumped items) (map (curry + 1) items))
  (provide (contract-out [tenth-after (-> natural? natural?)] [bumped (-> (listof natural?) (listof positive?))])))
