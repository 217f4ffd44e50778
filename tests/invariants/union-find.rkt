#lang racket
;; expect: proved
;; Every parent in a forest of sets is an index of the same vector.
(module m racket
  (struct forest (parents))
  (define (singletons n) (forest (build-vector n values)))
  (define (size f) (vector-length (forest-parents f)))
  (define (find f i)
    (define parents (forest-parents f))
    (define parent (vector-ref parents i))
    (if (= parent i)
        i
        (let ([root (find f parent)])
          (vector-set! parents i root)
          root)))
  (define (union! f i j) (vector-set! (forest-parents f) (find f i) (find f j)))
  (define (member/c f) (and/c natural? (</c (size f))))
  (provide (contract-out [singletons (-> natural? forest?)]
                         [find (->i ([f forest?] [i (f) (member/c f)]) [root (f) (member/c f)])]
                         [union! (->i ([f forest?] [i (f) (member/c f)] [j (f) (member/c f)]) [nothing void?])])))
