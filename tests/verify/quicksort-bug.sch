;; expect: fails m
;; The bug: `(sorted high)` in place of `(cons (car items) (sorted high))`.
(module m racket
  (define (sorted items)
    (if (null? items)
        '()
        (let-values ([(low high) (partition (λ (item) (< item (car items))) (cdr items))])
          (append (sorted low) (sorted high)))))
  (define (doubled numbers) (build-vector (vector-length numbers) (λ (at) (* 2 (vector-ref numbers at)))))
  (provide (contract-out [sorted (->i ([items (listof real?)]) [result (items) (λ (all) (= (length all) (length items)))])]
                         [doubled (-> (vectorof real?) (vectorof real?))])))
