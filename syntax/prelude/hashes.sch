;; Hash tables. Entries are read and written only by the rows, where contracts are monitored.

(define-inline (%add-alternating who table entries)
  (let loop ([table table] [entries entries])
    (cond
      [(pair? entries)
       (%expect-value who entries)
       (loop (hash-set table (car entries) (cadr entries)) (cddr entries))]
      [else table])))

(define-inline (%expect-value who entries)
  (%require "a value for each key" (pair? (cdr entries))
            "~a: key does not have a value (i.e., an odd number of arguments were provided)\n  key: ~e"
            who (car entries)))

(define-inline hash
  (case-lambda
    [(key value) (hash-set (hash) key value)]
    [(key value other-key other-value) (hash-set (hash key value) other-key other-value)]
    [entries (%add-alternating 'hash (hash) entries)]))

(define-inline (hasheqv . entries) (%add-alternating 'hasheqv (hasheqv) entries))
(define-inline (hasheq . entries) (%add-alternating 'hasheq (hasheq) entries))

(define-inline (hash-set* table . entries)
  (%expect-immutable-table 'hash-set* table)
  (%add-alternating 'hash-set* table entries))

(define-inline (hash-set*! table . entries)
  (%expect-mutable-table 'hash-set*! table)
  (let loop ([entries entries])
    (when (pair? entries)
      (%expect-value 'hash-set*! entries)
      (hash-set! table (car entries) (cadr entries))
      (loop (cddr entries)))))

(define-inline (%immutable-hash? value)
  (and (hash? value) (not (%mutable-hash? value))))

(define-inline (%expect-immutable-table who value)
  (%expect who [value "(and/c hash? immutable?)" (%immutable-hash? value)]))

(define-inline (%expect-mutable-table who value)
  (%expect who [value "(and/c hash? (not/c immutable?))" (%mutable-hash? value)]))

(define-syntax-rule (%fold-entries who (table initial) (key value entries) next)
  (let loop ([table initial] [rest (if (list? entries) entries #f)])
    (%assert "(listof pair?)"
             (or (null? rest) (and (pair? rest) (pair? (car rest))))
             (%wrong-argument who "(listof pair?)" entries (%place)))
    (if (pair? rest)
        (loop (let ([key (car (car rest))] [value (cdr (car rest))]) next) (cdr rest))
        table)))

(define-inline (%filled who empty entries)
  (%fold-entries who (table empty) (key value entries) (begin (hash-set! table key value) table)))

(define-inline (%extended who empty entries)
  (%fold-entries who (table empty) (key value entries) (hash-set table key value)))

(define-inline (make-hash entries) (%filled 'make-hash (make-hash) entries))
(define-inline (make-hasheqv entries) (%filled 'make-hasheqv (make-hasheqv) entries))
(define-inline (make-hasheq entries) (%filled 'make-hasheq (make-hasheq) entries))
(define-inline (make-immutable-hash [entries '()]) (%extended 'make-immutable-hash (hash) entries))
(define-inline (make-immutable-hasheqv [entries '()]) (%extended 'make-immutable-hasheqv (hasheqv) entries))
(define-inline (make-immutable-hasheq [entries '()]) (%extended 'make-immutable-hasheq (hasheq) entries))

(define-inline (%failure-result failure)
  (if (procedure? failure) (failure) failure))

(define-inline hash-ref
  (case-lambda
    [(table key)
     (let ([found (%hash-lookup table key)])
       (%assert "a key that the table has" (not (%absent? found)) (%missing-key 'hash-ref key (%place)))
       found)]
    [(table key failure)
     (let ([found (%hash-lookup table key)])
       (if (%absent? found) (%failure-result failure) found))]))

(define (%missing-key who key place)
  (%raise-formatted place
                    (if (eq? who 'hash-ref) "~a: no value found for key\n  key: ~e" "~a: no value found for key: ~e")
                    (list who key)))

(define-alias eqv-hash-code equal-hash-code)
(define-alias equal-secondary-hash-code equal-hash-code)

(define-inline (hash-has-key? table key)
  (%expect 'hash-has-key? [table hash?])
  (not (%absent? (%hash-lookup table key))))

(define-inline (hash-ref! table key failure)
  (%expect-mutable-table 'hash-ref! table)
  (let ([found (%hash-lookup table key)])
    (if (%absent? found)
        (let ([value (%failure-result failure)])
          (hash-set! table key value)
          value)
        found)))

(define-inline (%updated who table key update failure)
  (%expect-predicate who update)
  (let ([found (%hash-lookup table key)])
    (%assert "a key that the table has" (not (and (%absent? failure) (%absent? found))) (%missing-key who key (%place)))
    (update (if (%absent? found) (%failure-result failure) found))))

(define-inline (hash-update table key update [failure (%absent)])
  (%expect-immutable-table 'hash-update table)
  (hash-set table key (%updated 'hash-update table key update failure)))

(define-inline (hash-update! table key update [failure (%absent)])
  (%expect-mutable-table 'hash-update! table)
  (hash-set! table key (%updated 'hash-update! table key update failure)))

(define-inline (hash-empty? table)
  (%expect 'hash-empty? [table hash?])
  (= (hash-count table) 0))

(define-inline (hash-eq? table)
  (%expect 'hash-eq? [table hash?])
  (not (or (hash-equal? table) (hash-eqv? table))))

;; Stepping through a table gives each entry in a pair with its position, and false at the end. A loop takes no more
;; steps than the table had entries, so it ends even if its body adds some.
(define-inline (%first-step table) (%entry-after table 0))

(define-inline (%step-after table step steps-left)
  (and (> steps-left 1) (%entry-after table (cdr step))))

(define-inline (%entries who table in-order?)
  (%expect who [table hash?])
  (if in-order? (%in-key-order (hash->list table)) (hash->list table)))

(define (%in-key-order entries)
  (if (andmap (λ (entry) (%key-rank (car entry))) entries)
      (sort entries (λ (a b) (%key<? (car a) (car b))))
      entries))

(define (%key-rank key)
  (cond [(boolean? key) 0] [(char? key) 1] [(real? key) 2] [(symbol? key) 3] [(keyword? key) 4] [(string? key) 5]
        [(bytes? key) 6] [(null? key) 7] [(void? key) 8] [else (and (eof-object? key) 9)]))

(define (%key<? a b)
  (cond
    [(not (= (%key-rank a) (%key-rank b))) (< (%key-rank a) (%key-rank b))]
    [(char? a) (char<? a b)]
    [(real? a) (< a b)]
    [(symbol? a) (symbol<? a b)]
    [(keyword? a) (keyword<? a b)]
    [(string? a) (string<? a b)]
    [(bytes? a) (bytes<? a b)]
    [else (and b (not a))]))

(define-inline (hash->list table in-order?) (%entries 'hash->list table in-order?))
(define-inline (hash-keys table in-order?) (map (λ (entry) (car entry)) (%entries 'hash-keys table in-order?)))
(define-inline (hash-values table [in-order? #f]) (map (λ (entry) (cdr entry)) (%entries 'hash-values table in-order?)))

(define-inline (hash-map table f [in-order? #f])
  (%expect 'hash-map [table hash?] [f procedure?])
  (map (λ (entry) (f (car entry) (cdr entry))) (%entries 'hash-map table in-order?)))

(define-inline (hash-for-each table f [in-order? #f])
  (%expect 'hash-for-each [table hash?] [f procedure?])
  (for-each (λ (entry) (f (car entry) (cdr entry))) (%entries 'hash-for-each table in-order?)))

(define-inline (%empty-mutable-like table)
  (cond [(hash-equal? table) (make-hash)] [(hash-eqv? table) (make-hasheqv)] [else (make-hasheq)]))

;; An empty mutable table that also holds its entries as firmly as this one.
(define-inline (%empty-copy table)
  (let ([empty (%empty-mutable-like table)] [retention (%hash-retention table)])
    (if (= retention 0) empty (%weakened empty retention))))

(define-inline (%empty-immutable-like table)
  (cond [(hash-equal? table) (hash)] [(hash-eqv? table) (hasheqv)] [else (hasheq)]))

(define-inline (hash-copy table)
  (%expect 'hash-copy [table hash?])
  ;; The verifier learns that a table is weak from `%empty-copy`.
  (or (and (= (%hash-retention table) 0) (%plain-copy table))
      (%filled 'hash-copy (%empty-copy table) (hash->list table))))

(define-inline (hash-clear table)
  (%expect-immutable-table 'hash-clear table)
  (%empty-immutable-like table))

(define-inline (%empty-of-kind who table kind)
  (%expect who [kind "(or/c #f 'immutable 'mutable 'weak 'ephemeron)" (memq kind '(#f immutable mutable weak ephemeron))])
  (case kind
    [(#f) (if (%mutable-hash? table) (%empty-copy table) (%empty-immutable-like table))]
    [(immutable) (%empty-immutable-like table)]
    [(weak) (%weak (%empty-mutable-like table))]
    [(ephemeron) (%ephemeral (%empty-mutable-like table))]
    [else (%empty-mutable-like table)]))

(define-inline (hash-copy-clear table #:kind [kind #f])
  (%expect 'hash-copy-clear [table hash?])
  (%empty-of-kind 'hash-copy-clear table kind))

(define-inline (hash-map/copy table f #:kind [kind #f])
  (%expect 'hash-map/copy [table hash?] [f procedure?])
  (let ([empty (%empty-of-kind 'hash-map/copy table kind)]
        [entries (hash-map table (λ (key value) (let-values ([(key value) (f key value)]) (cons key value))))])
    (if (%mutable-hash? empty) (%filled 'hash-map/copy empty entries) (%extended 'hash-map/copy empty entries))))

(define-inline (hash-keys-subset? table other)
  (%expect 'hash-keys-subset? [table hash?] [other hash?])
  (and (<= (hash-count table) (hash-count other))
       (andmap (λ (key) (hash-has-key? other key)) (hash-keys table))))

(define-inline (%merged-value who table entry combine combine/key)
  (let ([old (%hash-lookup table (car entry))])
    (cond
      [(%absent? old) (cdr entry)]
      [combine/key (combine/key (car entry) old (cdr entry))]
      [combine (combine old (cdr entry))]
      [else (error who "Duplicate values for key ~e: ~e and ~e" (car entry) old (cdr entry))])))

(define-inline (hash-union table #:combine [combine #f] #:combine/key [combine/key #f] . others)
  (%expect-immutable-table 'hash-union table)
  (foldl (λ (entry table) (hash-set table (car entry) (%merged-value 'hash-union table entry combine combine/key)))
         table
         (append-map (λ (other) (hash->list other)) others)))

(define-inline (hash-union! table #:combine [combine #f] #:combine/key [combine/key #f] . others)
  (%expect-mutable-table 'hash-union! table)
  (for-each (λ (entry) (hash-set! table (car entry) (%merged-value 'hash-union! table entry combine combine/key)))
            (append-map (λ (other) (hash->list other)) others)))

(define-inline (hash-intersect table #:combine [combine #f] #:combine/key [combine/key #f] . others)
  (%expect-immutable-table 'hash-intersect table)
  (foldl (λ (key common)
           (if (andmap (λ (other) (hash-has-key? other key)) others)
               (foldl (λ (other common)
                        (let ([entry (cons key (hash-ref other key))])
                          (hash-set common key (%merged-value 'hash-intersect common entry combine combine/key))))
                      common
                      others)
               (hash-remove common key)))
         table
         (hash-keys table)))

(define-alias in-immutable-hash in-hash)
(define-alias in-immutable-hash-keys in-hash-keys)
(define-alias in-immutable-hash-values in-hash-values)
(define-alias in-immutable-hash-pairs in-hash-pairs)
(define-alias in-mutable-hash in-hash)
(define-alias in-mutable-hash-keys in-hash-keys)
(define-alias in-mutable-hash-values in-hash-values)
(define-alias in-mutable-hash-pairs in-hash-pairs)
