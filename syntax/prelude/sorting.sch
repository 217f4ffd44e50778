;; Stable sorting. Each call has its own copy of the merge sort, with the comparison inlined.

(define-inline (%as-long-as model items)
  (%known (= (length items) (length model)) items))

(define-inline (sort items less? #:key [key-of #f] #:cache-keys? [cache-keys? #f])
  (%expect 'sort [items list?] [less? "(any/c any/c . -> . any/c)" (procedure? less?)])
  (when key-of (%expect-predicate 'sort key-of))
  (%as-long-as items
               (if (and key-of cache-keys?)
                   (%sort-by-cached-keys items less? key-of)
                   (%merge-sort items (λ (a b) (if key-of (less? (key-of a) (key-of b)) (less? a b)))))))

(define (%sort-by-cached-keys items less? key-of)
  (map (λ (entry) (cdr entry))
       (%merge-sort (map (λ (item) (cons (key-of item) item)) items) (λ (a b) (less? (car a) (car b))))))

(define-inline (%merge-sort items less?)
  (define (merge left right)
    (cond
      [(not (pair? left)) right]
      [(not (pair? right)) left]
      [(less? (car right) (car left)) (cons (car right) (merge left (cdr right)))]
      [else (cons (car left) (merge (cdr left) right))]))
  ;; Sorts the first `count` elements, and also gives those after them.
  (define (sort-first count items)
    (cond
      [(not (pair? items)) (values '() '())]
      [(<= count 1) (values (list (car items)) (cdr items))]
      [else
       (let*-values ([(half) (quotient count 2)]
                     [(left items) (sort-first half items)]
                     [(right items) (sort-first (- count half) items)])
         (values (merge left right) items))]))
  (define (in-order? items)
    (or (not (and (pair? items) (pair? (cdr items))))
        (and (not (less? (car (cdr items)) (car items))) (in-order? (cdr items)))))
  (if (in-order? items)
      items
      (let-values ([(sorted others) (sort-first (length items) items)])
        sorted)))

(define-inline (vector-sort elements less? [start 0] [end (%absent)] #:key [key-of #f] #:cache-keys? [cache-keys? #f])
  (%expect 'vector-sort [elements vector?])
  (let ([part (vector-copy elements start (if (%absent? end) (vector-length elements) end))])
    (list->vector (sort (vector->list part) less? #:key key-of #:cache-keys? cache-keys?))))

(define-inline (vector-sort! elements less? [start 0] [end (%absent)] #:key [key-of #f] #:cache-keys? [cache-keys? #f])
  (%expect-mutable-vector 'vector-sort! elements)
  (vector-copy! elements start (vector-sort elements less? start end #:key key-of #:cache-keys? cache-keys?)))
