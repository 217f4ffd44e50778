;; expect: proved
;; `partition` loses no element, and a closure keeps the length of the vector that it holds.
(module m racket
  (define (sorted items)
    (if (null? items)
        '()
        (let-values ([(low high) (partition (λ (item) (< item (car items))) (cdr items))])
          (append (sorted low) (cons (car items) (sorted high))))))
  (define (doubled numbers) (build-vector (vector-length numbers) (λ (at) (* 2 (vector-ref numbers at)))))
  (provide (contract-out [sorted (->i ([items (listof real?)]) [result (items) (λ (all) (= (length all) (length items)))])]
                         [doubled (-> (vectorof real?) (vectorof real?))])))
