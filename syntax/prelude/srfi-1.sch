;; `srfi/1`. As in Racket, a name that ends in `!` changes nothing, and a function of several lists
;; stops at the end of the shortest.

(define-inline (xcons rest first) (cons first rest))
(define-alias cons* list*)
(define-inline (%srfi/1:make-list size [fill #f]) (make-list size fill))
(define-alias list-tabulate build-list)

(define (list-copy items)
  (if (pair? items) (cons (car items) (list-copy (cdr items))) items))

(define-inline (iota size [start 0] [step 1])
  (%expect 'iota [size nonnegative-integer?] [start number?] [step number?])
  (build-list (exact-round size) (λ (index) (+ start (* index step)))))

(define-alias proper-list? list?)
(define-inline (dotted-list? value) (not (or (list? value) (circular-list? value))))
(define-inline (not-pair? value) (not (pair? value)))

;; One walker goes twice as fast as the other, and meets it if the list is a ring.
(define (circular-list? value)
  (let loop ([fast value] [slow value])
    (and (pair? fast) (pair? (cdr fast)) (or (eq? (cddr fast) (cdr slow)) (loop (cddr fast) (cdr slow))))))

(define-inline (null-list? items)
  (%expect 'null-list? [items "(or/c pair? null?)" (or (pair? items) (null? items))])
  (null? items))

(define-alias %srfi/1:first car)
(define-alias %srfi/1:second cadr)
(define-alias %srfi/1:third caddr)
(define-alias %srfi/1:fourth cadddr)
(define-inline (%srfi/1:fifth items) (car (cddddr items)))
(define-inline (%srfi/1:sixth items) (cadr (cddddr items)))
(define-inline (%srfi/1:seventh items) (caddr (cddddr items)))
(define-inline (%srfi/1:eighth items) (cadddr (cddddr items)))
(define-inline (%srfi/1:ninth items) (%srfi/1:fifth (cddddr items)))
(define-inline (%srfi/1:tenth items) (%srfi/1:sixth (cddddr items)))
(define-inline (car+cdr pair) (values (car pair) (cdr pair)))
(define-inline (%srfi/1:last items) (car (last-pair items)))
(define-alias %srfi/1:last-pair last-pair)

(define (length+ items)
  (and (not (circular-list? items)) (length (takef items (λ (item) #t)))))

(define-inline (concatenate lists) (append* lists))

(define-inline (append-reverse items tail)
  (%expect 'append-reverse [items list?])
  (foldl cons tail items))

(define-inline (zip first . others) (%side-by-side 'zip (cons first others)))
(define-inline (unzip1 rows) (map car rows))
(define-inline (unzip2 rows) (values (map car rows) (map cadr rows)))
(define-inline (unzip3 rows) (values (map car rows) (map cadr rows) (map caddr rows)))
(define-inline (unzip4 rows) (values (map car rows) (map cadr rows) (map caddr rows) (map cadddr rows)))

(define-inline (unzip5 rows)
  (values (map car rows) (map cadr rows) (map caddr rows) (map cadddr rows) (map %srfi/1:fifth rows)))

;; The lists, then the rest of each, and so on.
(define-inline (%tails-side-by-side who lists)
  (let loop ([lists lists])
    (if (ormap (λ (items) (%expect who [items "list?" (or (pair? items) (null? items))]) (null? items)) lists)
        '()
        (cons lists (loop (map cdr lists))))))

(define-inline (%side-by-side who lists)
  (map (λ (tails) (map car tails)) (%tails-side-by-side who lists)))

;; Calls `on-one`, a function of `f` and one list, on the rows of several.
(define-syntax-rule (%on-rows who on-one f first others)
  (begin
    (%expect who [f procedure?])
    (on-one (λ (row) (apply f row)) (%side-by-side who (cons first others)))))

(define-inline %srfi/1:map
  (case-lambda
    [(f items) (map f items)]
    [(f first . others) (%on-rows 'map map f first others)]))

(define-inline %srfi/1:for-each
  (case-lambda
    [(f items) (for-each f items)]
    [(f first . others) (%on-rows 'for-each for-each f first others)]))

(define-inline %srfi/1:append-map
  (case-lambda
    [(f items) (append-map f items)]
    [(f first . others) (%on-rows 'append-map append-map f first others)]))

(define-inline %srfi/1:filter-map
  (case-lambda
    [(f items) (filter-map f items)]
    [(f first . others) (%on-rows 'filter-map filter-map f first others)]))

(define-inline %srfi/1:any
  (case-lambda
    [(f items) (%any f items)]
    [(f first . others) (%on-rows 'any %any f first others)]))

(define-inline every
  (case-lambda
    [(f items) (%every f items)]
    [(f first . others) (%on-rows 'every %every f first others)]))

(define-inline list-index
  (case-lambda
    [(f items) (%list-index f items)]
    [(f first . others) (%on-rows 'list-index %list-index f first others)]))

;; These look no further along the list than they must.

(define-inline (%any found? items)
  (%expect 'any [found? procedure?])
  (let loop ([items items])
    (and (not (null-list? items)) (or (found? (car items)) (loop (cdr items))))))

(define-inline (%every holds? items)
  (%expect 'every [holds? procedure?])
  (let loop ([items items] [latest #t])
    (if (and latest (not (null-list? items))) (loop (cdr items) (holds? (car items))) latest)))

(define-inline (%list-index found? items)
  (%expect 'list-index [found? procedure?])
  (let loop ([items items] [index 0])
    (and (not (null-list? items)) (if (found? (car items)) index (loop (cdr items) (+ index 1))))))

(define-syntax-rule (%fold-rows who fold-one combine initial rows)
  (begin
    (%expect who [combine procedure?])
    (fold-one (λ (row result) (apply combine (append row (list result)))) initial rows)))

(define-inline fold
  (case-lambda
    [(combine initial items) (foldl combine initial items)]
    [(combine initial first . others)
     (%fold-rows 'fold foldl combine initial (%side-by-side 'fold (cons first others)))]))

(define-inline fold-right
  (case-lambda
    [(combine initial items) (foldr combine initial items)]
    [(combine initial first . others)
     (%fold-rows 'fold-right foldr combine initial (%side-by-side 'fold-right (cons first others)))]))

(define-inline (pair-fold combine initial first . others)
  (%fold-rows 'pair-fold foldl combine initial (%tails-side-by-side 'pair-fold (cons first others))))

(define-inline (pair-fold-right combine initial first . others)
  (%fold-rows 'pair-fold-right foldr combine initial (%tails-side-by-side 'pair-fold-right (cons first others))))

(define-inline (pair-for-each visit first . others)
  (%expect 'pair-for-each [visit procedure?])
  (for-each (λ (tails) (apply visit tails)) (%tails-side-by-side 'pair-for-each (cons first others))))

(define-inline (reduce combine if-empty items)
  (%expect 'reduce [combine procedure?] [items list?])
  (if (pair? items) (foldl combine (car items) (cdr items)) if-empty))

(define-inline (reduce-right combine if-empty items)
  (%expect 'reduce-right [combine procedure?] [items list?])
  (reduce combine if-empty (reverse items)))

(define-inline (unfold done? element next seed [tail-of (λ (seed) '())])
  (%expect 'unfold [done? procedure?] [element procedure?] [next procedure?] [tail-of procedure?])
  (let loop ([seed seed])
    (if (done? seed) (tail-of seed) (cons (element seed) (loop (next seed))))))

(define-inline (unfold-right done? element next seed [tail '()])
  (%expect 'unfold-right [done? procedure?] [element procedure?] [next procedure?])
  (let loop ([seed seed] [items tail])
    (if (done? seed) items (loop (next seed) (cons (element seed) items)))))

(define-alias %srfi/1:partition partition)
(define-alias %srfi/1:member member)
(define-alias %srfi/1:assoc assoc)
(define-inline (find found? items) (findf found? items))
(define-inline (find-tail found? items) (memf found? items))

(define-inline (drop-while drop? items)
  (%expect 'drop-while [drop? procedure?])
  (let loop ([items items])
    (if (and (not (null-list? items)) (drop? (car items))) (loop (cdr items)) items)))

(define-inline (span keep? items)
  (%expect 'span [keep? procedure?])
  (let loop ([items items] [kept '()])
    (if (and (not (null-list? items)) (keep? (car items)))
        (loop (cdr items) (cons (car items) kept))
        (values (reverse kept) items))))

(define-inline (take-while keep? items)
  (let-values ([(kept others) (span keep? items)]) kept))

(define-inline (break stop? items)
  (%expect 'break [stop? procedure?])
  (span (λ (item) (not (stop? item))) items))

(define-inline (%srfi/1:remove drop? items)
  (%expect 'remove [items list?])
  (%keeping (item items) (not (drop? item))))

(define-inline (delete unwanted items [same? equal?])
  (%expect 'delete [items list?])
  (%keeping (item items) (not (same? unwanted item))))

(define-inline (delete-duplicates items [same? (%absent)])
  (%expect 'delete-duplicates [items list?])
  (%expect-comparison 'delete-duplicates same?)
  (if (%absent? same?)
      (remove-duplicates items)
      (let loop ([items items])
        (if (pair? items) (cons (car items) (loop (delete (car items) (cdr items) same?))) '()))))

(define-inline (alist-cons key value entries) (cons (cons key value) entries))

(define-inline (alist-copy entries)
  (map (λ (entry) (cons (car entry) (cdr entry))) entries))

(define-inline (alist-delete key entries [same? equal?])
  (%expect 'alist-delete [entries list?])
  (%keeping (entry entries) (not (same? key (car entry)))))

;; Whether each list stands in the relation to the next.
(define-syntax-rule (%each-to-next who same? lists (left right) related?)
  (begin
    (%expect who [same? procedure?])
    (%expect-each who lists list?)
    (let loop ([rest lists])
      (or (not (and (pair? rest) (pair? (cdr rest))))
          (let ([left (car rest)] [right (cadr rest)])
            (and (or (eq? left right) related?) (loop (cdr rest))))))))

(define-inline (list= same? . lists)
  (%each-to-next 'list= same? lists (left right) (and (= (length left) (length right)) (andmap same? left right))))

;; Lists as sets.

(define-inline (%all-among? same? items others) (andmap (λ (item) (member item others same?)) items))

(define-inline (lset<= same? . lists)
  (%each-to-next 'lset<= same? lists (left right) (%all-among? same? left right)))

(define-inline (lset= same? . lists)
  (%each-to-next 'lset= same? lists (left right) (and (%all-among? same? left right) (%all-among? same? right left))))

(define-inline (lset-adjoin same? items . more)
  (%expect 'lset-adjoin [same? procedure?])
  (foldl (λ (item items) (if (member item items same?) items (cons item items))) items more))

(define-inline (lset-union same? . lists)
  (%expect 'lset-union [same? procedure?])
  (reduce (λ (more items)
            (if (or (null? items) (eq? items more))
                more
                (foldl (λ (new items) (if (ormap (λ (old) (same? old new)) items) items (cons new items))) items more)))
          '()
          lists))

(define-inline (lset-intersection same? items . lists)
  (%expect 'lset-intersection [same? procedure?])
  (filter (λ (item) (andmap (λ (others) (or (eq? others items) (member item others same?))) lists)) items))

(define-inline (lset-diff+intersection same? items . lists)
  (%expect 'lset-diff+intersection [same? procedure?])
  (partition (λ (item) (not (ormap (λ (others) (or (eq? others items) (member item others same?))) lists))) items))

(define-inline (lset-difference same? items . lists)
  (%expect 'lset-difference [same? procedure?])
  (filter-not (λ (item) (ormap (λ (others) (or (eq? others items) (member item others same?))) lists)) items))

(define-inline (lset-xor same? . lists)
  (%expect 'lset-xor [same? procedure?])
  (reduce (λ (right left)
            (let-values ([(only-left both) (lset-diff+intersection same? left right)])
              (cond
                [(null? only-left) (lset-difference same? right left)]
                [(null? both) (append right left)]
                [else (append-reverse (lset-difference same? right both) only-left)])))
          '()
          lists))

(define-alias map-in-order %srfi/1:map)
(define-alias filter-with-sharing filter)
(define-alias map! %srfi/1:map)
(define-alias append-map! %srfi/1:append-map)
(define-alias remove! %srfi/1:remove)
(define-alias append! append)
(define-alias append-reverse! append-reverse)
(define-alias break! break)
(define-alias concatenate! concatenate)
(define-alias delete! delete)
(define-alias delete-duplicates! delete-duplicates)
(define-alias drop-right! drop-right)
(define-alias filter! filter)
(define-alias lset-diff+intersection! lset-diff+intersection)
(define-alias lset-difference! lset-difference)
(define-alias lset-union! lset-union)
(define-alias lset-xor! lset-xor)
(define-alias partition! partition)
(define-alias reverse! reverse)
(define-alias span! span)
(define-alias split-at! split-at)
(define-alias take! take)
(define-alias take-while! take-while)
