;; Vectors. Elements are read and written only by `vector-ref` and `vector-set!`, which is where
;; contracts on vectors are monitored.

(define-inline (vector . elements) (list->vector elements))
(define-inline (vector-immutable . elements) (%list->immutable-vector elements))
(define-inline (make-vector size) (make-vector size 0))

(define-inline (%expect-mutable-vector who value)
  (%expect who [value "(and/c vector? (not/c immutable?))" (%mutable-vector? value)]))

;; Starts full of the first element, so that the vector never holds a value of another kind.
(define-inline (build-vector size make)
  (%expect 'build-vector [size exact-nonnegative-integer?] [make procedure?])
  (if (> size 0)
      (let ([elements (make-vector size (make 0))])
        (let loop ([index 1])
          (when (< index size)
            (vector-set! elements index (make index))
            (loop (+ index 1))))
        elements)
      (vector)))

(define-inline (vector->list elements)
  (%expect 'vector->list [elements vector?])
  (let loop ([index (vector-length elements)] [items '()])
    (if (> index 0) (loop (- index 1) (cons (vector-ref elements (- index 1)) items)) items)))

(define-inline (vector->immutable-vector elements)
  (%expect 'vector->immutable-vector [elements vector?])
  (if (%mutable-vector? elements) (%immutable-copy (%subvector elements 0 (vector-length elements))) elements))

(define-inline (vector->values elements)
  (%expect 'vector->values [elements vector?])
  (%list->values (vector->list elements)))

(define-inline (vector-empty? elements)
  (%expect 'vector-empty? [elements vector?])
  (= (vector-length elements) 0))

(define-inline (vector-fill! elements fill)
  (%expect-mutable-vector 'vector-fill! elements)
  (let loop ([index 0])
    (when (< index (vector-length elements))
      (vector-set! elements index fill)
      (loop (+ index 1)))))

(define-inline (vector-cas! elements index old new)
  (%expect-mutable-vector 'vector-cas! elements)
  (and (eq? (vector-ref elements index) old) (begin (vector-set! elements index new) #t)))

(define-inline (box-cas! holder old new)
  (%expect 'box-cas! [holder "(and/c box? (not/c immutable?))" (%mutable-box? holder)])
  (and (eq? (unbox holder) old) (begin (set-box! holder new) #t)))

(define-inline (%size-of-vector who elements)
  (%expect who [elements vector?])
  (vector-length elements))

(define-inline (%subvector elements start end)
  (build-vector (- end start) (λ (index) (vector-ref elements (+ start index)))))

(define-inline (vector-copy elements [start 0] [end (%size-of-vector 'vector-copy elements)])
  (%expect-range 'vector-copy "vector" elements (%size-of-vector 'vector-copy elements) start end)
  (%subvector elements start end))

(define-inline (vector-copy! target at source [start 0] [end (%size-of-vector 'vector-copy! source)])
  (%expect-mutable-vector 'vector-copy! target)
  (%expect 'vector-copy! [source vector?])
  (%copy-into! 'vector-copy! "vector" vector-length vector-ref vector-set! target at source start end))

(define-inline vector-append
  (case-lambda
    [(left right)
     (let ([middle (%size-of-vector 'vector-append left)])
       (build-vector (+ middle (%size-of-vector 'vector-append right))
                     (λ (index) (if (< index middle) (vector-ref left index) (vector-ref right (- index middle))))))]
    [vectors
     (%expect-each 'vector-append vectors vector?)
     (%joined-vectors vectors)]))

;; Starts full of the first element, as `build-vector` does.
(define-inline (%joined-vectors vectors)
  (let ([first (findf (λ (part) (> (vector-length part) 0)) vectors)])
    (if first
        (let ([whole (make-vector (foldl (λ (part size) (+ size (vector-length part))) 0 vectors)
                                  (%known (> (vector-length first) 0) (vector-ref first 0)))])
          (foldl (λ (part start)
                   (let loop ([index 0] [at start])
                     (cond
                       [(< index (vector-length part))
                        (%known (< at (vector-length whole)) (vector-set! whole at (vector-ref part index)))
                        (loop (+ index 1) (+ at 1))]
                       [else at])))
                 0
                 vectors)
          whole)
        (vector))))

;; Checks that a vector has `count` elements to split off, and gives its length.
(define-inline (%splittable-size who elements count)
  (%expect who [elements vector?] [count exact-nonnegative-integer?])
  (let ([size (vector-length elements)])
    (%require "a longer vector" (<= count size)
              "~a: index is out of range\n  index: ~a\n  valid range: [0, ~a]\n  vector: ~e" who count size elements)
    size))

(define-inline (vector-take elements count)
  (%splittable-size 'vector-take elements count)
  (%subvector elements 0 count))

(define-inline (vector-drop elements count)
  (%subvector elements count (%splittable-size 'vector-drop elements count)))

(define-inline (vector-take-right elements count)
  (let ([size (%splittable-size 'vector-take-right elements count)])
    (%subvector elements (- size count) size)))

(define-inline (vector-drop-right elements count)
  (%subvector elements 0 (- (%splittable-size 'vector-drop-right elements count) count)))

(define-inline (vector-split-at elements count)
  (let ([size (%splittable-size 'vector-split-at elements count)])
    (values (%subvector elements 0 count) (%subvector elements count size))))

(define-inline (vector-split-at-right elements count)
  (vector-split-at elements (- (%splittable-size 'vector-split-at-right elements count) count)))

(define-inline (%expect-same-size who first other)
  (%require "vectors of the same length" (= (%size-of-vector who first) (%size-of-vector who other))
            "~a: all vectors must have same size" who))

;; The length of the first vector, and a function that applies `f` to the elements at an index.
(define-inline (%at-each-index who f first others)
  (%expect who [f procedure?] [first vector?])
  (for-each (λ (other) (%expect-same-size who first other)) others)
  (values (vector-length first)
          (λ (index)
            (let ([at (λ (elements) (%known (< index (vector-length elements)) (vector-ref elements index)))])
              (apply f (at first) (map at others))))))

(define-inline vector-map
  (case-lambda
    [(f a)
     (%expect 'vector-map [f procedure?] [a vector?])
     (build-vector (vector-length a) (λ (index) (f (vector-ref a index))))]
    [(f a b)
     (%expect 'vector-map [f procedure?])
     (%expect-same-size 'vector-map a b)
     (build-vector (vector-length a) (λ (index) (f (vector-ref a index) (vector-ref b index))))]
    [(f a . more)
     (let-values ([(size result-at) (%at-each-index 'vector-map f a more)])
       (build-vector size result-at))]))

(define-inline (%refill! elements result-at)
  (%expect-mutable-vector 'vector-map! elements)
  (let loop ([index 0])
    (when (< index (vector-length elements))
      (vector-set! elements index (result-at index))
      (loop (+ index 1))))
  elements)

(define-inline vector-map!
  (case-lambda
    [(f a)
     (%expect 'vector-map! [f procedure?])
     (%refill! a (λ (index) (f (vector-ref a index))))]
    [(f a . more)
     (let-values ([(size result-at) (%at-each-index 'vector-map! f a more)])
       (%refill! a result-at))]))

(define-inline (%elements-of who elements)
  (%expect who [elements vector?])
  (vector->list elements))

(define-inline vector-count
  (case-lambda
    [(f a) (count f (%elements-of 'vector-count a))]
    [(f a . more)
     (let-values ([(size result-at) (%at-each-index 'vector-count f a more)])
       (count result-at (range size)))]))

(define-inline (vector-filter keep? elements) (list->vector (filter keep? (%elements-of 'vector-filter elements))))

(define-inline (vector-filter-not drop? elements)
  (list->vector (filter-not drop? (%elements-of 'vector-filter-not elements))))

(define-inline (vector-argmin measure elements)
  (let ([items (%elements-of 'vector-argmin elements)])
    (%best 'vector-argmin measure items <)))

(define-inline (vector-argmax measure elements)
  (let ([items (%elements-of 'vector-argmax elements)])
    (%best 'vector-argmax measure items >)))

(define-syntax-rule (%vector-index who wanted elements same?)
  (let ([size (%size-of-vector who elements)])
    (let loop ([index 0])
      (and (< index size) (if (same? wanted (vector-ref elements index)) index (loop (+ index 1)))))))

(define-inline (vector-member wanted elements) (%vector-index 'vector-member wanted elements equal?))
(define-inline (vector-memv wanted elements) (%vector-index 'vector-memv wanted elements eqv?))
(define-inline (vector-memq wanted elements) (%vector-index 'vector-memq wanted elements eq?))

(define-inline (vector-set*! elements . changes)
  (%require "a value for each index" (even? (length changes)) "vector-set*!: expected an even number of arguments")
  (let loop ([changes changes])
    (when (and (pair? changes) (pair? (cdr changes)))
      (vector-set! elements (car changes) (cadr changes))
      (loop (cddr changes)))))
