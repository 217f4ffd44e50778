;; Stable sorting. Each call has its own copy of the merge sort, with the comparison inlined.

(define-inline (%as-long-as model items)
  (%known (= (length items) (length model)) items))

(define-inline (sort items less? #:key [key-of #f] #:cache-keys? [cache-keys? #f])
  (%expect 'sort [items list?] [less? "(any/c any/c . -> . any/c)" (procedure? less?)])
  (when key-of (%expect-predicate 'sort key-of))
  (if (and key-of cache-keys?)
      (%as-long-as items (%sort-by-cached-keys items less? key-of))
      (%merge-sort items (λ (a b) (if key-of (less? (key-of a) (key-of b)) (less? a b))))))

(define-inline (%sort-by-cached-keys items less? key-of)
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
        (%as-long-as items sorted))))

;; Sorts a vector by merging back and forth between it and a copy, which allocates nothing further.
(define-inline (%merge-sort-vector! elements less?)
  (define-syntax-rule (at items index)
    (%known (and (>= index 0) (< index (vector-length items))) (vector-ref items index)))
  (define-syntax-rule (put! items index item)
    (%known (and (>= index 0) (< index (vector-length items))) (vector-set! items index item)))
  (define (copy! from start end to next)
    (when (< start end)
      (put! to next (at from start))
      (copy! from (+ start 1) end to (+ next 1))))
  (define (merge! from to start middle end)
    (let loop ([next start] [left start] [a (at from start)] [right middle] [b (at from middle)])
      (if (less? b a)
          (let ([right (+ right 1)])
            (put! to next b)
            (if (< right end) (loop (+ next 1) left a right (at from right)) (copy! from left middle to (+ next 1))))
          (let ([left (+ left 1)])
            (put! to next a)
            (if (< left middle) (loop (+ next 1) left (at from left) right b) (copy! from right end to (+ next 1)))))))
  ;; Both vectors have the same elements in this part, and `to` gets them in order.
  (define (sort-into! from to start end)
    (when (> (- end start) 1)
      (let ([middle (quotient (+ start end) 2)])
        (sort-into! to from start middle)
        (sort-into! to from middle end)
        (merge! from to start middle end))))
  (define (in-order? index)
    (or (>= (+ index 1) (vector-length elements))
        (and (not (less? (at elements (+ index 1)) (at elements index))) (in-order? (+ index 1)))))
  (unless (in-order? 0)
    (sort-into! (%subvector elements 0 (vector-length elements)) elements 0 (vector-length elements)))
  elements)

;; Sorts a part of a vector, or all of it, and gives that. The part is a copy unless it is the whole and `in-place?` holds.
(define-inline (%sorted-part who elements less? start end key-of cache-keys? in-place?)
  (%expect who [elements vector?] [less? "(any/c any/c . -> . any/c)" (procedure? less?)])
  (when key-of (%expect-predicate who key-of))
  (let ([part (if (and in-place? (eq? start 0) (%absent? end))
                  elements
                  (vector-copy elements start (if (%absent? end) (vector-length elements) end)))])
    (if (and key-of cache-keys?)
        (list->vector (%sort-by-cached-keys (vector->list part) less? key-of))
        (%merge-sort-vector! part (λ (a b) (if key-of (less? (key-of a) (key-of b)) (less? a b)))))))

(define-inline (vector-sort elements less? [start 0] [end (%absent)] #:key [key-of #f] #:cache-keys? [cache-keys? #f])
  (%sorted-part 'vector-sort elements less? start end key-of cache-keys? #f))

(define-inline (vector-sort! elements less? [start 0] [end (%absent)] #:key [key-of #f] #:cache-keys? [cache-keys? #f])
  (%expect-mutable-vector 'vector-sort! elements)
  (let ([sorted (%sorted-part 'vector-sort! elements less? start end key-of cache-keys? #t)])
    (when (or (and key-of cache-keys?) (not (eq? start 0)) (not (%absent? end)))
      (vector-copy! elements start sorted))))
