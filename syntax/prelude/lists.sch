;; Building lists and going over them.

(define-inline append
  (case-lambda
    [() '()]
    [(only) only]
    [(first second third) (append first (append second third))]
    [(first . others)
     (let loop ([first first] [others others])
       (if (pair? others) (append first (loop (car others) (cdr others))) first))]))

(define-inline (build-list size make)
  (%expect 'build-list [size exact-nonnegative-integer?] [make procedure?])
  (let loop ([index 0])
    (if (< index size) (cons (make index) (loop (+ index 1))) '())))

(define-inline (make-list size fill)
  (%expect-natural 'make-list size)
  (let loop ([left size] [items '()])
    (if (> left 0) (loop (- left 1) (cons fill items)) items)))

(define-syntax-rule (%counting start end step continues?)
  (let loop ([next start])
    (if (continues? next end) (cons next (loop (+ next step))) '())))

(define-inline range
  (case-lambda
    [(end) (range 0 end)]
    [(start end)
     (%expect 'in-range [start real?] [end real?])
     (%counting start end 1 <)]
    [(start end step)
     (%expect 'in-range [start real?] [end real?] [step real?])
     (if (< step 0) (%counting start end step >) (%counting start end step <))]))

(define-inline (inclusive-range start end [step 1])
  (%expect 'in-inclusive-range [start real?] [end real?] [step real?])
  (if (< step 0) (%counting start end step >=) (%counting start end step <=)))

(define-syntax-rule (%expect-lists who f first other ...)
  (begin
    (%expect who [f procedure?] [first list?] [other list?] ...)
    (%assert "lists of the same length"
             (= (length first) (length other))
             (%different-lengths who f first other (%place)))
    ...))

(define (%different-lengths who f first other place)
  (%raise-formatted place
                    "~a: all lists must have same size\n  first list length: ~a\n  other list length: ~a\n  procedure: ~e"
                    (list who (length first) (length other) f)))

;; The first elements of all the lists, then the second, and so on.
(define-inline (%rows who f first others)
  (let check ([others others])
    (when (pair? others)
      (let ([other (car others)])
        (%expect-lists who f first other))
      (check (cdr others))))
  (%transpose (cons first others)))

(define (%transpose lists)
  (if (pair? (car lists))
      (cons (map (λ (items) (car items)) lists) (%transpose (map (λ (items) (cdr items)) lists)))
      '()))

;; Each of the next few macros is a loop over any fixed number of lists.

(define-syntax-rule (%map who f items ...)
  (begin
    (%expect-lists who f items ...)
    (let loop ([items items] ...)
      (if (and (pair? items) ...) (cons (f (car items) ...) (loop (cdr items) ...)) '()))))

(define-syntax-rule (%for-each f items ...)
  (begin
    (%expect-lists 'for-each f items ...)
    (let loop ([items items] ...)
      (when (and (pair? items) ...)
        (f (car items) ...)
        (loop (cdr items) ...)))))

(define-syntax-rule (%andmap f items ...)
  (begin
    (%expect-lists 'andmap f items ...)
    (let loop ([items items] ... [latest #t])
      (if (and (pair? items) ...)
          (let ([result (f (car items) ...)])
            (and result (loop (cdr items) ... result)))
          latest))))

(define-syntax-rule (%ormap f items ...)
  (begin
    (%expect-lists 'ormap f items ...)
    (let loop ([items items] ...)
      (and (pair? items) ... (or (f (car items) ...) (loop (cdr items) ...))))))

(define-syntax-rule (%foldl f initial items ...)
  (begin
    (%expect-lists 'foldl f items ...)
    (let loop ([items items] ... [result initial])
      (if (and (pair? items) ...) (loop (cdr items) ... (f (car items) ... result)) result))))

(define-syntax-rule (%foldr f initial items ...)
  (begin
    (%expect-lists 'foldr f items ...)
    (let loop ([items items] ...)
      (if (and (pair? items) ...) (f (car items) ... (loop (cdr items) ...)) initial))))

(define-syntax-rule (%filter-map f items ...)
  (begin
    (%expect-lists 'filter-map f items ...)
    (let loop ([items items] ...)
      (if (and (pair? items) ...)
          (let* ([result (f (car items) ...)] [others (loop (cdr items) ...)])
            (if result (cons result others) others))
          '()))))

(define-syntax-rule (%append-map f items ...)
  (append* (%map 'map f items ...)))

(define-syntax-rule (%count f items ...)
  (begin
    (%expect-lists 'count f items ...)
    (let loop ([items items] ... [total 0])
      (if (and (pair? items) ...) (loop (cdr items) ... (if (f (car items) ...) (+ total 1) total)) total))))

(define-inline map
  (case-lambda
    [(f a) (%map 'map f a)]
    [(f a b) (%map 'map f a b)]
    [(f a b c) (%map 'map f a b c)]
    [(f a . more) (%map-rows 'map f a more)]))

(define-inline (%map-rows who f a more)
  (%expect-lists who f a)
  (let loop ([rows (%rows who f a more)])
    (if (pair? rows) (cons (apply f (car rows)) (loop (cdr rows))) '())))

(define-inline for-each
  (case-lambda
    [(f a) (%for-each f a)]
    [(f a b) (%for-each f a b)]
    [(f a . more) (for-each (λ (row) (apply f row)) (%rows 'for-each f a more))]))

(define-inline andmap
  (case-lambda
    [(f a) (%andmap f a)]
    [(f a b) (%andmap f a b)]
    [(f a . more) (andmap (λ (row) (apply f row)) (%rows 'andmap f a more))]))

(define-inline ormap
  (case-lambda
    [(f a) (%ormap f a)]
    [(f a b) (%ormap f a b)]
    [(f a . more) (ormap (λ (row) (apply f row)) (%rows 'ormap f a more))]))

(define-inline foldl
  (case-lambda
    [(f initial a) (%foldl f initial a)]
    [(f initial a b) (%foldl f initial a b)]
    [(f initial a . more)
     (foldl (λ (row result) (apply f (append row (list result)))) initial (%rows 'foldl f a more))]))

(define-inline foldr
  (case-lambda
    [(f initial a) (%foldr f initial a)]
    [(f initial a b) (%foldr f initial a b)]
    [(f initial a . more)
     (foldr (λ (row result) (apply f (append row (list result)))) initial (%rows 'foldr f a more))]))

(define-inline filter-map
  (case-lambda
    [(f a) (%filter-map f a)]
    [(f a b) (%filter-map f a b)]
    [(f a . more) (filter-map (λ (row) (apply f row)) (%rows 'filter-map f a more))]))

(define-inline append-map
  (case-lambda
    [(f a) (%append-map f a)]
    [(f a b) (%append-map f a b)]
    [(f a . more) (append* (%map-rows 'map f a more))]))

(define-inline count
  (case-lambda
    [(f a) (%count f a)]
    [(f a b) (%count f a b)]
    [(f a . more) (count (λ (row) (apply f row)) (%rows 'count f a more))]))

(define-inline append*
  (case-lambda
    [(lists)
     (%expect 'append* [lists list?])
     (if (pair? lists)
         (let loop ([first (car lists)] [others (cdr lists)])
           (if (pair? others) (append first (loop (car others) (cdr others))) first))
         '())]
    [(first . others) (append* (apply list* first others))]))

;; The elements of a list for which `keep?`, which may name `item`, is true.
(define-syntax-rule (%keeping (item items) keep?)
  (let loop ([rest items])
    (if (pair? rest)
        (let ([item (car rest)])
          (if keep? (cons item (loop (cdr rest))) (loop (cdr rest))))
        '())))

(define-inline (%expect-predicate who value)
  (%expect who [value "(any/c . -> . any/c)" (procedure? value)]))

(define-inline (filter keep? items)
  (%expect-predicate 'filter keep?)
  (%expect 'filter [items list?])
  (%keeping (item items) (keep? item)))

(define-inline (filter-not drop? items)
  (%expect-predicate 'filter-not drop?)
  (%expect 'filter-not [items list?])
  (%keeping (item items) (not (drop? item))))

(define-inline (partition keep? items)
  (%expect-predicate 'partition keep?)
  (%expect 'partition [items list?])
  (let loop ([items items])
    (if (pair? items)
        (let*-values ([(item) (car items)] [(keeps?) (keep? item)] [(kept dropped) (loop (cdr items))])
          (if keeps? (values (cons item kept) dropped) (values kept (cons item dropped))))
        (values '() '()))))

(define (flatten tree)
  (let loop ([tree tree] [after '()])
    (cond
      [(pair? tree) (loop (car tree) (loop (cdr tree) after))]
      [(null? tree) after]
      [else (cons tree after)])))

(define-inline (add-between items separator
                            #:before-last [before-last separator]
                            #:before-first [before-first '()]
                            #:after-last [after-last '()]
                            #:splice? [splice? #f])
  (%expect 'add-between [items list?])
  (if splice?
      (%expect 'add-between [separator list?] [before-last list?] [before-first list?] [after-last list?])
      (%require "`#:splice?`" (and (null? before-first) (null? after-last))
                "add-between: #:before-first and #:after-last can be used only with #:splice?"))
  (let ([middle (if (pair? items)
                    (let loop ([item (car items)] [others (cdr items)])
                      (cons item
                            (if (pair? others)
                                (let ([between (if (pair? (cdr others)) separator before-last)]
                                      [after (loop (car others) (cdr others))])
                                  (if splice? (append between after) (cons between after)))
                                '())))
                    '())])
    (if splice? (append before-first middle after-last) middle)))
