;; Parts of lists, and their arrangements.

(define-inline (list-tail items count)
  (%expect-natural 'list-tail count)
  (let loop ([rest items] [left count])
    (cond
      [(> left 0)
       (%require "a longer list" (pair? rest) "list-tail: index ~a\n  index: ~a\n  in: ~e"
                 (if (null? rest) "too large for list" "reaches a non-pair") count items)
       (loop (cdr rest) (- left 1))]
      [else rest])))

(define-inline (%expect-more who rest items count)
  (%assert "a longer list" (pair? rest) (%too-short who items count (%place))))

(define (%too-short who items count place)
  (%wrong-argument who (format "a list with at least ~a elements" count) items place))

(define-inline (%take who items count)
  (%expect-natural who count)
  (let loop ([rest items] [left count])
    (cond
      [(> left 0)
       (%expect-more who rest items count)
       (cons (car rest) (loop (cdr rest) (- left 1)))]
      [else '()])))

(define-inline (%drop who items count)
  (%expect-natural who count)
  (let loop ([rest items] [left count])
    (cond
      [(> left 0)
       (%expect-more who rest items count)
       (loop (cdr rest) (- left 1))]
      [else rest])))

(define-inline (take items count) (%take 'take items count))
(define-inline (drop items count) (%drop 'drop items count))
(define-inline (split-at items count) (values (%take 'split-at items count) (%drop 'split-at items count)))

;; In the next two, `ahead` runs `count` elements in front and so finds the end first.

(define-inline (%take-right who items count)
  (let loop ([rest items] [ahead (%drop who items count)])
    (if (and (pair? ahead) (pair? rest)) (loop (cdr rest) (cdr ahead)) rest)))

(define-inline (%drop-right who items count)
  (let loop ([rest items] [ahead (%drop who items count)])
    (if (and (pair? ahead) (pair? rest)) (cons (car rest) (loop (cdr rest) (cdr ahead))) '())))

(define-inline (take-right items count) (%take-right 'take-right items count))
(define-inline (drop-right items count) (%drop-right 'drop-right items count))

(define-inline (split-at-right items count)
  (values (%drop-right 'split-at-right items count) (%take-right 'split-at-right items count)))

(define-inline (takef items keep?)
  (%expect 'takef [keep? procedure?])
  (let loop ([items items])
    (if (and (pair? items) (keep? (car items))) (cons (car items) (loop (cdr items))) '())))

(define-inline (dropf items drop?)
  (%expect 'dropf [drop? procedure?])
  (let loop ([items items])
    (if (and (pair? items) (drop? (car items))) (loop (cdr items)) items)))

(define-inline (splitf-at items keep?)
  (%expect 'splitf-at [keep? procedure?])
  (let loop ([items items] [kept '()])
    (if (and (pair? items) (keep? (car items)))
        (loop (cdr items) (cons (car items) kept))
        (values (reverse kept) items))))

;; What ends the last pair stays at the end of the second part.
(define-inline (%split-from-right who items keep?)
  (%expect who [keep? procedure?])
  (let gather ([rest items] [backwards '()])
    (if (pair? rest)
        (gather (cdr rest) (cons (car rest) backwards))
        (let loop ([start backwards] [end rest])
          (if (and (pair? start) (keep? (car start)))
              (loop (cdr start) (cons (car start) end))
              (values (reverse start) end))))))

(define-inline (splitf-at-right items keep?) (%split-from-right 'splitf-at-right items keep?))

(define-inline (takef-right items keep?)
  (let-values ([(start end) (%split-from-right 'takef-right items keep?)]) end))

(define-inline (dropf-right items drop?)
  (let-values ([(start end) (%split-from-right 'dropf-right items drop?)]) start))

(define-inline (list-update items index update)
  (%expect 'list-update [items list?] [index exact-nonnegative-integer?] [update procedure?])
  (let loop ([items items] [left index])
    (if (> left 0)
        (cons (car items) (loop (cdr items) (- left 1)))
        (cons (update (car items)) (cdr items)))))

(define-inline (list-set items index value)
  (%expect 'list-set [items list?] [index exact-nonnegative-integer?])
  (list-update items index (λ (old) value)))

(define-inline (%split-common-prefix who left right same?)
  (%expect who [left list?] [right list?] [same? procedure?])
  (let loop ([left left] [right right] [common '()])
    (if (and (pair? left) (pair? right) (same? (car left) (car right)))
        (loop (cdr left) (cdr right) (cons (car left) common))
        (values (reverse common) left right))))

(define-inline (split-common-prefix left right [same? equal?])
  (%split-common-prefix 'split-common-prefix left right same?))

(define-inline (take-common-prefix left right [same? equal?])
  (let-values ([(common left right) (%split-common-prefix 'take-common-prefix left right same?)])
    common))

(define-inline (drop-common-prefix left right [same? equal?])
  (let-values ([(common left right) (%split-common-prefix 'drop-common-prefix left right same?)])
    (values left right)))

(define-inline (list-prefix? prefix items [same? equal?])
  (let-values ([(common left right) (%split-common-prefix 'list-prefix? prefix items same?)])
    (null? left)))

(define-inline combinations
  (case-lambda
    [(items) (%expect 'combinations [items list?]) (%subsets items)]
    [(items size)
     (%expect 'combinations [items list?] [size exact-nonnegative-integer?])
     (%subsets-of-size items size)]))

(define (%subsets items)
  (if (pair? items)
      (foldr (λ (subset others) (list* subset (cons (car items) subset) others)) '() (%subsets (cdr items)))
      '(())))

(define (%subsets-of-size items size)
  (cond
    [(eq? size 0) '(())]
    [(< (length items) size) '()]
    [else (append (map (λ (subset) (cons (car items) subset)) (%subsets-of-size (cdr items) (- size 1)))
                  (%subsets-of-size (cdr items) size))]))

(define-inline (permutations items)
  (%expect 'permutations [items list?])
  (%permutations items '() '()))

;; Puts before `found` each arrangement of `items` followed by `ending`, in Racket's order.
(define (%permutations items ending found)
  (if (pair? items)
      (let loop ([before '()] [after items] [found found])
        (if (pair? after)
            (loop (cons (car after) before)
                  (cdr after)
                  (%permutations (foldl cons (cdr after) before) (cons (car after) ending) found))
            found))
      (cons ending found)))

(define-alias in-permutations permutations)
(define-alias in-combinations combinations)

(define-inline (cartesian-product . lists)
  (%expect-each 'cartesian-product lists list?)
  (%cartesian-product lists))

(define (%cartesian-product lists)
  (if (pair? lists)
      (let ([endings (%cartesian-product (cdr lists))])
        (append-map (λ (item) (map (λ (ending) (cons item ending)) endings)) (car lists)))
      '(())))
