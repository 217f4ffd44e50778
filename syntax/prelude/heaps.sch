;; `data/heap`: a binary heap in the first `size` elements of a vector. The other slots hold items too, so that the
;; verifier finds nothing else there.

(struct %heap (order items size) #:mutable)

(define-inline (heap? value) (%heap? value))
(define-inline (heap-count heap) (%expect 'heap-count [heap heap?]) (%heap-size heap))

(define-inline (%expect-order who order)
  (%expect who [order "(procedure-arity-includes/c 2)" (and (procedure? order) (procedure-arity-includes? order 2))]))

(define-inline (%expect-non-empty-heap who heap)
  (%expect who [heap heap?])
  (%assert "a non-empty heap" (> (%heap-size heap) 0) (%fail exn:fail (format "~a: empty heap" who))))

(define-inline (make-heap order)
  (%expect-order 'make-heap order)
  (%heap order (vector) 0))

(define-inline (vector->heap order items)
  (%expect-order 'vector->heap order)
  (%expect 'vector->heap [items vector?])
  (let ([copy (vector-copy items)])
    (%arrange-as-heap! order copy)
    (%heap order copy (vector-length copy))))

(define-inline (heap-copy heap)
  (%expect 'heap-copy [heap heap?])
  (%heap (%heap-order heap) (vector-copy (%heap-items heap)) (%heap-size heap)))

(define-inline (heap-min heap)
  (%expect-non-empty-heap 'heap-min heap)
  (%top-of-heap heap))

(define-inline (heap-remove-min! heap)
  (%expect-non-empty-heap 'heap-remove-min! heap)
  (%remove-from-heap! heap 0))

(define-inline (heap-add! heap . items)
  (%expect 'heap-add! [heap heap?])
  (for-each (λ (item) (%add-to-heap! heap item)) items))

(define-inline (heap-add-all! heap items)
  (%expect 'heap-add-all! [heap heap?] [items "(or/c list? vector? heap?)" (or (list? items) (vector? items) (heap? items))])
  (%add-all-to-heap! heap
                     (cond
                       [(list? items) (list->vector items)]
                       [(vector? items) items]
                       [else (%items-of-heap items)])))

(define-inline (heap-remove! heap item #:same? [same? equal?])
  (%expect 'heap-remove! [heap heap?] [same? procedure?])
  (let ([at (%find-in-heap heap item (λ (found) (same? item found)) 0)])
    ;; The comparison may have taken items out.
    (and at (< at (%heap-size heap)) (begin (%remove-from-heap! heap at) #t))))

(define-inline (heap->vector heap)
  (%expect 'heap->vector [heap heap?])
  (let ([items (%items-of-heap heap)])
    (%sort-by-heap! (%heap-order heap) items)
    items))

(define-inline (heap-sort! first second)
  (let ([items (if (procedure? first) second first)] [order (if (procedure? first) first second)])
    (%expect 'heap-sort! [items "(and/c vector? (not/c immutable?))" (%mutable-vector? items)])
    (%expect-order 'heap-sort! order)
    (%sort-by-heap! order items)))

(define-inline (in-heap heap)
  (%expect 'in-heap [heap heap?])
  (in-heap/consume! (heap-copy heap)))

;; An element leaves the heap when the loop moves on from it.
(define-inline (in-heap/consume! heap)
  (%expect 'in-heap/consume! [heap heap?])
  (%consuming-sequence heap))

(define (%top-of-heap heap) (vector-ref (%heap-items heap) 0))
(define (%items-of-heap heap) (vector-copy (%heap-items heap) 0 (%heap-size heap)))

(define-inline (%consuming-sequence heap)
  (%new-sequence
   (let ([started? #f])
     (%cursor (λ ()
                (if started? (heap-remove-min! heap) (set! started? #t))
                (> (%heap-size heap) 0))
              (λ () (%top-of-heap heap))))))

(define (%add-all-to-heap! heap items)
  (for ([item (in-vector items)]) (%add-to-heap! heap item)))

(define (%add-to-heap! heap item)
  (let ([size (%heap-size heap)])
    (when (= size (vector-length (%heap-items heap)))
      (let ([larger (make-vector (+ size size 8) item)])
        (vector-copy! larger 0 (%heap-items heap))
        (set-%heap-items! heap larger)))
    (%sift-up! (%heap-order heap) (%heap-items heap) size item)
    (set-%heap-size! heap (+ size 1))))

(define (%remove-from-heap! heap at)
  (let* ([order (%heap-order heap)] [items (%heap-items heap)] [size (- (%heap-size heap) 1)] [last (vector-ref items size)])
    (set-%heap-size! heap size)
    (cond
      [(= at size) (void)]
      [(and (> at 0) (not (order (vector-ref items (quotient (- at 1) 2)) last))) (%sift-up! order items at last)]
      [else (%sift-down! order items size at last)])))

(define (%arrange-as-heap! order items)
  (for ([at (in-range (- (quotient (vector-length items) 2) 1) -1 -1)])
    (%sift-down! order items (vector-length items) at (vector-ref items at))))

(define (%sort-by-heap! order items)
  (let ([reversed (λ (first second) (order second first))])
    (%arrange-as-heap! reversed items)
    (for ([size (in-range (- (vector-length items) 1) 0 -1)])
      (let ([last (vector-ref items size)])
        (vector-set! items size (vector-ref items 0))
        (%sift-down! reversed items size 0 last)))))

;; These two put `item` in the free place `at`, or as far from there as the order asks.
(define (%sift-up! order items at item)
  (let ([parent (quotient (- at 1) 2)])
    (cond
      [(or (= at 0) (order (vector-ref items parent) item)) (vector-set! items at item)]
      [else
       (vector-set! items at (vector-ref items parent))
       (%sift-up! order items parent item)])))

(define (%sift-down! order items size at item)
  (let* ([left (+ (* 2 at) 1)]
         [right (+ left 1)]
         [child (if (or (>= right size) (order (vector-ref items left) (vector-ref items right))) left right)])
    (cond
      [(or (>= left size) (order item (vector-ref items child))) (vector-set! items at item)]
      [else
       (vector-set! items at (vector-ref items child))
       (%sift-down! order items size child item)])))

(define (%find-in-heap heap item wanted? at)
  (and (< at (%heap-size heap))
       (let ([found (vector-ref (%heap-items heap) at)])
         (cond
           [(not ((%heap-order heap) found item)) #f]
           [(wanted? found) at]
           [else (or (%find-in-heap heap item wanted? (+ at at 1)) (%find-in-heap heap item wanted? (+ at at 2)))]))))
